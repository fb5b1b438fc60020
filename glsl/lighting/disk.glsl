/* What a surface's lobes make of a light that is taken as a disk. */
#include "lib/brdf.glsl"
#include "lights/table.glsl"

Incident point_source(vec3 direction, vec3 irradiance) { return make_Incident(direction, irradiance, 0.0, vec3(0.0), vec3(1.0)); }

vec3 disk_lambert(Incident incident, vec3 normal) { return incident.irradiance * cosine_over_disk(dot(normal, incident.direction), incident.spread) / PI; }

vec3 disk_ggx(Incident incident, vec3 world_eye, Lobe lobe, mat3 frame, vec2 alpha)
{
  vec3 eye = above_horizon(world_eye, frame), toward = incident.direction * frame;
  float cosine = cosine_over_disk(toward.z, incident.spread);
  vec3 halfway = normalize(eye + vec3(toward.xy, max(toward.z, 0.0)));
  toward.z = max(cosine, 1e-4);
  float facets = ggx_distribution(eye, halfway, alpha, incident.spread) * smith_visibility(eye, toward, alpha);
  return incident.irradiance * cosine * facets * reflectance(lobe, dot(eye, halfway));
}

/* Bumps cannot catch light that the smooth surface turns away from. Conty Estevez et al. 2019, "A Microfacet-Based
 * Shadowing Function to Solve the Bump Terminator Problem". */
float bump_shadowing(vec3 smooth_normal, vec3 normal, Incident incident)
{
  float alpha2 = clamp01(0.125 * (1.0 / max(square(dot(smooth_normal, normal)), 1e-4) - 1.0));
  float cosine = cosine_over_disk(dot(smooth_normal, incident.direction), incident.spread);
  return alpha2 < 1e-5 ? 1.0 : 2.0 * cosine / (cosine + sqrt(alpha2 + (1.0 - alpha2) * cosine * cosine));
}
