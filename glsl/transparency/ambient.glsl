/* Ambient light for surfaces that are not in the G-buffer. */
#include "gi/lookup.glsl"
#include "gi/lobes.glsl"

/* Without `needs_specular`, that part is undefined. */
Reflected forward_ambient_light(Surface surface, vec3 position, bool needs_specular)
{
  vec3 eye = toward_eye(position);
  IrradianceSH irradiance_sh = irradiance_sh_at(position, surface.true_normal, needs_specular || max_of(surface.diffuse + surface.translucency) > 0.0);
  Reflected light = no_light();
  light.diffuse = diffuse_irradiance(irradiance_sh, surface.normal);
  Lobe lobe = surface.specular;
  vec4 specular_radiance = evaluate_irradiance(irradiance_sh, lobe_direction(lobe, eye), 1.0 - lobe.roughness);
  specular_radiance.rgb *= indirect.reflects;
  light.specular = glossy_light(surface, eye, specular_radiance, specular_radiance, light.diffuse);
#if TRANSLUCENCY
  light.transmitted = surface.translucency * diffuse_irradiance(irradiance_sh, -surface.normal);
#endif
  return light;
}

Reflected forward_ambient_light(Surface surface, vec3 position) { return forward_ambient_light(surface, position, true); }
