/* The share of the ambient light that the volumes let through, at a few points of each column: even steps of its
 * opacity, so that they lie where the eye sees the medium, however dense it is. */
#include "media/attenuation.glsl"
#include "volumes/collisions.glsl"
#include "volumes/directions.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, params.first_slice), size = imageSize(out_visibility);
  if (any(greaterThanEqual(cell, size))) {
    return;
  }
  vec3 at = (vec3(cell) + 0.5) / vec3(size);
  float opacity = 1.0 - mean_of(column_transmittance(cell.xy, float(slices.count)));
  float before = find_collision(cell.xy, 1.0 - opacity * at.z), depth = depth_in_column(load_column(cell.xy), before);
  vec3 position = position_at(at.xy, depth), coarse = vec3(at.xy, slice_share(depth));
  ivec3 met = ivec3(cell.xy, int(before));
  vec3 lobe = -toward_eye(position) * mean_cosine(texelFetch(medium_phase, met, 0), texelFetch(medium_scattering, met, 0).rgb);
  vec3 gradient = textureLod(ambient_gradient, coarse, 0.0).xyz / max(mean_of(textureLod(ambient_light, coarse, 0.0).rgb), 1e-9);
  vec4 sum = vec4(1e-9);
  int count = opacity > 0.0 ? params.directions : 0;
  for (int i = 0; i < count; i++) {
    vec3 direction = lattice_direction(i, count, fract(0.5 + float(cell.z) * GOLDEN_STEP));
    /* The gradient is that of a cosine lobe; the light itself changes faster. Under an open sky it is a step. */
    float weight = clamp(1.0 + 2.5 * dot(gradient, direction), 1e-3, 2.0 + length(gradient)) * lobe_toward(lobe, direction, 0.6);
    sum += vec4(volume_transmittance(position, direction, 1e30, weight > 0.01 ? params.steps : 1), 1.0) * weight;
  }
  imageStore(out_visibility, cell, sum / sum.a);
}
