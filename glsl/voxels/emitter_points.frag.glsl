/* Points on the surfels, drawn by their power; those that face the same way stay together. Each is a row: its position
 * and the surfel; its normal and whether it is a back; its emission. */
#include "voxels/sum_tree.glsl"
#include "voxels/surfels.glsl"

void main()
{
  const float EDGES[6] = float[6](-0.5, -0.375, -0.125, 0.125, 0.375, 0.5);
  ivec2 texel = ivec2(gl_FragCoord.xy);
  float target = (float(texel.y) + 0.5) / float(params.points) * (params.powers.x + params.powers.y);
  int side = int(target >= params.powers.x), bit = 0;
  int index = 2 * entry_at_sum(target - float(side) * params.powers.x, side, params.patches) + side;
  uvec4 stored = load_patch(index >> 1);
  vec3 random = fract(float(texel.y) * vec3(0.8191725, 0.6710436, 0.5497005));
  while (bit < 24 && mask_area(stored.z & ((2u << uint(bit)) - 1u)) <= random.x * mask_area(stored.z)) {
    bit++;
  }
  vec2 within = mix(vec2(EDGES[bit % 5], EDGES[bit / 5]), vec2(EDGES[bit % 5 + 1], EDGES[bit / 5 + 1]), random.yz);
  vec4 place = vec4(point_on_surfel(stored, index & 1, within), float(index));
  vec4 normal = vec4(load_surfel(index).normal, float(is_back(stored, index & 1)));
  out_point = texel.x == 0 ? place : (texel.x == 1 ? normal : vec4(emission_of(load_surfel_material(index)), 0.0));
}
