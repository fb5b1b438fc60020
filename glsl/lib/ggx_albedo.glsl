/* How much a GGX lobe reflects in all, from `albedo_table` (render/geometry/ggx_albedo.py). */
#include "lib/brdf.glsl"

/* For the given view: the albedo under a reflectance of 1, under fresnel_curve(), and under the F82 model's dip;
 * then the first, averaged over all views. */
vec4 ggx_albedos(float cosine, float roughness, float curve)
{
  vec3 size = vec3(textureSize(albedo_table, 0));
  float slice = curve > 0.0 ? 1.0 + sqrt(curve) * (size.z - 2.0) : 0.0;
  vec3 at = vec3(vec2(sqrt(clamp01(cosine)), roughness) * (size.xy - 1.0), slice);
  return textureLod(albedo_table, (at + 0.5) / size, 0.0);
}

vec3 lobe_albedo(Lobe lobe, vec3 eye)
{
  vec4 albedos = ggx_albedos(dot(lobe.normal, eye), lobe.roughness, lobe.curve);
  return lobe.f0 * albedos.x + lobe.edge * albedos.y;
}

/* The surface's specular lobes and its sheen. */
vec3 glossy_albedo(Surface surface, vec3 eye)
{
  return lobe_albedo(surface.specular, eye) + lobe_albedo(surface.second, eye) + surface.sheen;
}
