/* For each cell: what all lamps scatter toward the eye, for each metre. */
#include "volumes/scatter.glsl"
#include "media/slices.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, params.first_slice);
  if (any(greaterThanEqual(cell, imageSize(out_lamps)))) {
    return;
  }
  vec3 scattering = max(texelFetch(medium_scattering, cell, 0).rgb, 0.0), sum = vec3(0.0);
  vec4 phase = phase_of(texelFetch(medium_phase, cell, 0), scattering);
  float near = slice_edge(cell.z), far = slice_edge(cell.z + 1);
  /* Neighbouring columns look at different depths, and filtering then averages them. */
  float within = (float((cell.x ^ cell.y) & 1) * 2.0 + float(cell.y & 1) + 0.5) / 4.0;
  vec3 position = position_at((vec2(cell.xy) + 0.5) / view.size, mix(near, far, within));
  for (int i = 0; i < (max_of(scattering) > 0.0 ? lighting.count : 0); i++) {
    sum += scattered_light(load_light(i), position, -toward_eye(position), phase, 0.2 * (far - near));
  }
  imageStore(out_lamps, cell, finite(vec4(sum * scattering, 0.0)));
}
