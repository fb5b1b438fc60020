/* The fog between the eye and a position. Bind it with Froxels.bindings. */
#include "media/slices.glsl"

/* Where to sample the textures of volumes/integrate.comp.glsl. Within a slice they are linear in depth. */
vec3 fog_coordinates(vec3 position)
{
  vec3 at = in_slices(position);
  int slice = min(int(slice_share(at.z) * float(slices.count)), slices.count - 1);
  float near = slice_edge(slice), within = clamp01((at.z - near) / (slice_edge(slice + 1) - near));
  return vec3(at.xy, (float(slice) + within + 0.5) / float(slices.count + 1));
}

vec3 fog_transmittance(vec3 coordinates) { return exp(-textureLod(fog_optical_depth, coordinates, 0.0).rgb); }
vec3 fog_light_before(vec3 coordinates) { return textureLod(fog_light, coordinates, 0.0).rgb; }
