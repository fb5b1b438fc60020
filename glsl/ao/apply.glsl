/* What ambient occlusion does to diffuse and to specular light. */
#include "lib/surface.glsl"

/* Occluders are lit too. If they are like the surface and as occluded, their bounces sum to this series. */
vec3 visibility_with_bounces(float visibility, vec3 albedo)
{
  return visibility / (1.0 - min(albedo, 0.95) * (1.0 - visibility));
}

/* Lagarde and de Rousiers 2014, "Moving Frostbite to Physically Based Rendering". */
float specular_visibility(float visibility, Lobe lobe, vec3 eye)
{
  float facing = clamp01(dot(lobe.normal, eye));
  return clamp01(pow(facing + visibility + 1e-6, exp2(-16.0 * square(lobe.roughness) - 1.0)) - 1.0 + visibility);
}
