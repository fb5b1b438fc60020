/* The fog between the eye and a position. Bind it with Froxels.bindings. */
#include "media/slices.glsl"

vec3 fog_coordinates(vec3 position) { return in_slices(position); }

/* From a texture with a value at each edge between slices. */
vec3 fog_sum(sampler3D sums, vec3 coordinates, bool is_optical_depth)
{
  vec3 size = vec3(textureSize(sums, 0));
#if FOCUSED
  /* Neighbouring columns are cut at other depths, so each is read by itself. */
  vec2 at = clamp(coordinates.xy * size.xy - 0.5, vec2(0.0), size.xy - 1.0);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; i++) {
    vec2 corner = vec2(ivec2(i & 1, i >> 1)), weights = mix(1.0 - fract(at), fract(at), corner), place = min(floor(at) + corner, size.xy - 1.0);
    vec3 value = textureLod(sums, (vec3(place, slices_before(load_column(ivec2(place)), coordinates.z)) + 0.5) / size, 0.0).rgb;
    sum += (is_optical_depth ? exp(-value) : value) * weights.x * weights.y;
  }
  return sum;
#else
  vec3 value = textureLod(sums, vec3(coordinates.xy, (slices_before(load_column(ivec2(0)), coordinates.z) + 0.5) / size.z), 0.0).rgb;
  return is_optical_depth ? exp(-value) : value;
#endif
}

vec3 fog_transmittance(vec3 coordinates) { return fog_sum(fog_optical_depth, coordinates, true); }
vec3 fog_light_before(vec3 coordinates) { return fog_sum(fog_light, coordinates, false); }
