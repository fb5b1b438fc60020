/* Measured BRDFs, from `measured_tables` (render/geometry/measured.py). Such a surface is lit and sampled as the lobes
 * that were fitted to it, and that light is multiplied by the ratio of the measurement to the fit. */
#include "lighting/disk.glsl"

const vec3 MEASURED_SIZE = vec3(180.0, 90.0, 90.0);

/* Both directions are in the normal's frame. The table's axes are the angles of Rusinkiewicz 1998, "A New Change of
 * Variables for Efficient BRDF Representation". */
vec3 measured_brdf(int table, vec3 eye, vec3 light)
{
  vec3 halfway = normalize(eye + light);
  vec2 heading = normalize(halfway.xy + vec2(1e-9, 0.0));
  vec2 aside = vec2(dot(light, vec3(heading * halfway.z, -length(halfway.xy))), dot(light.xy, vec2(-heading.y, heading.x)));
  vec3 at = vec3(fract(atan(aside.y, aside.x + 1e-9) / PI), atan(length(aside), dot(light, halfway)) * 2.0 / PI,
                 sqrt(atan(length(halfway.xy), halfway.z) * 2.0 / PI));
  vec3 texel = min(at * MEASURED_SIZE, MEASURED_SIZE - 1.0) + vec3(0.0, 0.0, float(table) * MEASURED_SIZE.z);
  return textureLod(measured_tables, (texel + 0.5) / vec3(textureSize(measured_tables, 0)), 0.0).rgb;
}

vec3 fitted_lobe(Lobe lobe, vec3 eye, vec3 light)
{
  vec2 alpha = ggx_alpha(lobe.roughness, 0.0);
  vec3 halfway = normalize(eye + light);
  return ggx_distribution(eye, halfway, alpha, 0.0) * smith_visibility(eye, light, alpha) * reflectance(lobe, dot(eye, halfway));
}

/* For a round light of angular radius asin(`spread`), or with 0 for a ray. */
vec3 measured_over_fitted(Surface surface, vec3 world_eye, vec3 direction, float spread)
{
  const float GREATEST_RATIO = 64.0; /* More would make fireflies. */
  bool has_table = float(surface.measured_table) * MEASURED_SIZE.z < float(textureSize(measured_tables, 0).z);
  if (surface.measured_share <= 0.0 || !has_table) {
    return vec3(1.0);
  }
  mat3 frame = basis_around(surface.normal);
  vec3 eye = above_horizon(world_eye, frame), light = direction * frame;
  light = normalize(vec3(light.xy, max(cosine_over_disk(light.z, spread), 1e-4)));
  vec3 fitted = surface.diffuse / PI + fitted_lobe(surface.specular, eye, light) + fitted_lobe(surface.second, eye, light);
  vec3 ratio = min(surface.measured_share * measured_brdf(surface.measured_table, eye, light) / max(fitted, 1e-9), GREATEST_RATIO);
  /* The fit has the right albedo, so the ratio's mean is 1 over a light that covers the highlight, or the whole sky. */
  float width = 2.0 * square(surface.specular.roughness), away = distance(light, vec3(-eye.xy, eye.z));
  float covers = square(spread) / (square(spread) + square(width)) * (1.0 - smoothstep(1.0, 3.0, away / max(spread, 1e-6)));
  return mix(ratio, vec3(1.0), max(covers, square(spread)));
}

Reflected as_measured(Reflected light, Surface surface, vec3 eye, vec3 direction, float spread)
{
  vec3 ratio = measured_over_fitted(surface, eye, direction, spread);
  return make_Reflected(light.diffuse * ratio, light.specular * ratio, light.transmitted);
}
