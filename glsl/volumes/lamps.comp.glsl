/* For each cell: what all lamps scatter toward the eye, for each unit of scattering. Alpha is 0 where none is seen. */
#include "volumes/collisions.glsl"
#include "volumes/scatter.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, params.first_slice);
  if (any(greaterThanEqual(cell, imageSize(out_lamps)))) {
    return;
  }
  vec3 scattering = max(texelFetch(medium_scattering, cell, 0).rgb, 0.0), sum = vec3(0.0);
  vec4 phase = phase_of(texelFetch(medium_phase, cell, 0), scattering);
  Column column = load_column(cell.xy);
  float near = slice_edge(column, cell.z), far = slice_edge(column, cell.z + 1);
  vec2 left = vec2(mean_of(column_transmittance(cell.xy, float(cell.z))), mean_of(column_transmittance(cell.xy, float(cell.z + 1))));
  /* Neighbouring columns look at different depths, and filtering then averages them. A dense cell shows its front. */
  float within = (float((cell.x ^ cell.y) & 1) * 2.0 + float(cell.y & 1) + 0.5) / 4.0, thickness = log(left.x / max(left.y, 1e-20));
  within = thickness > 0.05 ? -log(mix(1.0, left.y / left.x, within)) / thickness : within;
  vec3 position = position_at((vec2(cell.xy) + 0.5) / view.size, mix(near, far, within));
  bool is_seen = max_of(scattering) > 0.0 && left.x > 1e-3;
  for (int i = 0; i < (is_seen ? lighting.count : 0); i++) {
    sum += scattered_light(load_light(i), position, -toward_eye(position), phase, 0.2 * (far - near));
  }
  imageStore(out_lamps, cell, is_seen ? finite(vec4(sum, 1.0)) : vec4(0.0));
}
