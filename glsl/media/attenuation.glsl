/* How much light the volumes let through on its way to a point, from a coarse grid over all of them. */
#include "lib/view.glsl"

vec3 volume_transmittance(vec3 position, vec3 direction, float reach)
{
  vec3 size = attenuation.high - attenuation.low, start = (position + (view.origin - attenuation.low)) / size;
  vec3 heading = mix(direction, vec3(1e-9), lessThan(abs(direction), vec3(1e-9))) / size;
  vec3 to_low = -start / heading, to_high = (1.0 - start) / heading;
  float enters = max(max_of(min(to_low, to_high)), 0.0), span = max(min(min_of(max(to_low, to_high)), reach) - enters, 0.0);
  float layers = float(textureSize(attenuation_grid, 0).z);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < attenuation.taps; i++) {
    vec3 at = start + heading * (enters + span * (float(i) + view.sample_offset.y) / float(attenuation.taps));
    float layer = (1.0 - at.z) * layers - 0.5; /* It was sliced from above. */
    sum += mix(textureLod(attenuation_grid, vec3(at.xy, floor(layer)), 0.0).rgb,
               textureLod(attenuation_grid, vec3(at.xy, floor(layer) + 1.0), 0.0).rgb, fract(layer));
  }
  return exp(-max(sum, 0.0) * span / float(attenuation.taps));
}
