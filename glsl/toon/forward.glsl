/* Cel shades a transparent surface, which has no neighbours to look at. */
#include "material/toon.glsl"
#include "toon/paint.glsl"

vec3 forward_toon_radiance(Surface surface, vec3 position, int instance, int material_index, float is_curved)
{
  Look look = load_look(material_index);
  float rim = is_curved * rim_of(look, surface.normal, toward_eye(position));
  Surroundings around = make_Surroundings(instance, position, vec3(0.0), sky_irradiance(surface.normal), 1.0, is_curved, rim);
  uvec4 colors = uvec4(0u), shading = uvec4(0u), details = uvec4(0u);
#if TOON_NODE
  pack_toon_inputs(1.0 - mean_of(surface.transparency), colors, shading, details);
#endif
  vec3 cel_light;
  return toon_radiance(look, unpack_toon_inputs(colors, shading, details), surface, around, cel_light);
}
