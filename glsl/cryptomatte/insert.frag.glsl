/* Adds one layer of one sample (cryptomatte/layer.frag.glsl) to the running mean of each ID's coverage. */
#include "cryptomatte/ranking.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  for (int page = 0; page < PAGES; page++) {
    vec4 pair = params.kept > 0.0 ? texelFetch(earlier, ivec3(pixel, page), 0) : vec4(0.0);
    ranking[2 * page] = vec2(pair.x, pair.y * params.kept);
    ranking[2 * page + 1] = vec2(pair.z, pair.w * params.kept);
  }
  vec4 surface = texelFetch(layer, pixel, 0);
  float before = params.is_first != 0 ? 1.0 : texelFetch(nearer_layer, pixel, 0).w;
  int index = int(params.is_of_materials != 0 ? surface.z : surface.y), width = textureSize(ids, 0).x;
  float id = texelFetch(ids, ivec2(max(index, 0) % width, max(index, 0) / width), 0).r;
  add_coverage(id, index < 0 ? 0.0 : (before - surface.w) * params.weight);
  out_page = ranked_page(params.page);
}
