/* Ambient light for surfaces that are not in the G-buffer. */
#include "indirect/cached.glsl"
#include "indirect/lobes.glsl"

Reflected forward_ambient_light(Surface surface, vec3 position)
{
  vec3 eye = toward_eye(position);
  Ambience ambience = ambience_at(position, surface.true_normal);
  Reflected light = no_light();
  light.diffuse = diffuse_ambience(ambience, surface.normal);
  Lobe lobe = surface.specular;
  vec4 around = ambience_toward(ambience, lobe_direction(lobe, eye), 1.0 - lobe.roughness);
  around.rgb *= indirect.reflects;
  light.specular = glossy_light(surface, eye, around, around, light.diffuse);
#if TRANSLUCENCY
  light.transmitted = surface.translucency * diffuse_ambience(ambience, -surface.normal);
#endif
  return light;
}
