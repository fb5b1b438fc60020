/* Light from the lamps, for the deferred and the forward pass alike. */
#include "lighting/disk.glsl"
#include "lights/area.glsl"
#include "light_culling/tiles.glsl"
#include "shadows/visibility.glsl"
#if MEASURED_TABLES
#  include "lighting/measured.glsl"
#endif
#if HAIR
#  include "hair/lamps.glsl"
#endif

bool needs_outline(Light light, Incident incident) { return is_area(light) && incident.spread > SMALLEST_OUTLINE; }

vec3 lambert_light(Light light, Incident incident, vec3 position, vec3 normal)
{
#if AREA_LIGHTS
  if (needs_outline(light, incident)) {
    return incident.radiance * incident.tint * area_diffuse(light, position, normal);
  }
#endif
  return disk_lambert(incident, normal);
}

vec3 ggx_light(Light light, Incident incident, vec3 position, vec3 world_eye, Lobe lobe, mat3 frame, vec2 alpha)
{
#if AREA_LIGHTS
  if (needs_outline(light, incident)) {
    return area_specular(light, incident, position, lobe, frame, above_horizon(world_eye, frame), alpha);
  }
#endif
  return disk_ggx(incident, world_eye, lobe, frame, alpha);
}

/* One light, unshadowed. */
Reflected reflected_light(Surface surface, vec3 position, vec3 eye, Light light, Incident incident)
{
  vec3 lambert = lambert_light(light, incident, position, surface.normal);
  Reflected result = no_light();
  result.diffuse = lambert * bump_shadowing(surface.smooth_normal, surface.normal, incident);
#if ROUGH_DIFFUSE
  result.diffuse *= oren_nayar(surface, eye, incident.direction);
#endif
#if TRANSLUCENCY
  result.transmitted = surface.translucency * lambert_light(light, incident, position, -surface.normal);
#endif

#if HAIR
  if (surface.fibre.kind != FIBRE_NONE) {
    result.diffuse = result.diffuse * matte_share(surface.fibre, surface.diffuse) + fibre_light(surface, eye, incident);
  }
#endif

  Lobe lobe = surface.specular;
#if ANISOTROPY
  mat3 frame = lobe_frame(lobe.normal, surface.tangent);
#else
  mat3 frame = basis_around(lobe.normal);
#endif
  result.specular = ggx_light(light, incident, position, eye, lobe, frame, ggx_alpha(lobe.roughness, surface.anisotropy));
#if CLASSIC_MODELS
  if (surface.model == MODEL_PHONG || surface.model == MODEL_BLINN_PHONG) {
    result.specular = PI * lambert * lobe.f0 * classic_highlight(surface.model, lobe.roughness, lobe.normal, eye, incident.direction);
  }
#endif
#if SECOND_LOBE
  lobe = surface.second;
  result.specular += ggx_light(light, incident, position, eye, lobe, basis_around(lobe.normal), ggx_alpha(lobe.roughness, 0.0));
#endif
#if MEASURED_TABLES
  result = as_measured(result, surface, eye, incident.direction, incident.spread);
#endif
#if SHEEN
  result.specular += incident.irradiance * surface.sheen * sheen_lobe(surface.sheen_roughness, surface.normal, eye, incident.direction);
#endif
  result.specular *= light.factors.y * step(-incident.spread, dot(surface.smooth_normal, incident.direction));
  result.diffuse *= light.factors.x;
  result.transmitted *= light.factors.x;
  return result;
}

/* Of the last result of direct_light(), as shadows/denoise.frag.glsl takes it, but with the radius in metres. */
vec4 penumbras = vec4(0.0);

/* All lights. `visibility` is the share of their light that is not shadowed. */
Reflected direct_light_toward(Surface surface, vec3 position, vec3 eye, int light_sets, out float visibility)
{
  Reflected sum = no_light();
  float unshadowed = 0.0;
  vec3 noise_sums = vec3(0.0); /* The unshadowed specular light, the variance, and that times the radius. */
  for (LightCursor cursor = first_light(); next_light_near(cursor, position, 0.0);) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, light_sets);
    Reflected one = reflected_light(surface, position, eye, light, incident);
    float side = 1.0;
#if TRANSLUCENCY
    side = max_of(surface.translucency) > 0.0 && dot(surface.smooth_normal, incident.direction) < 0.0 ? -1.0 : 1.0;
#endif
    bool matters = max_of(abs(one.diffuse) + abs(one.specular) + abs(one.transmitted)) > 0.0;
#if HAIR
    bool is_strand = surface.fibre.radius > 0.0;
    matters = matters && !is_strand;
#endif
    vec3 lit = light_visibility(light, position, side * surface.true_normal, side * surface.smooth_normal, matters);
#if HAIR
    if (is_strand) {
      lit = fibre_visibility(surface.fibre, light, position, incident.direction);
    }
#endif
    unshadowed += mean_of(one.diffuse);
    float variance = square(mean_of(one.diffuse)) * penumbra.y;
    noise_sums += vec3(mean_of(one.specular), variance, variance * penumbra.x);
    sum.diffuse += lit * one.diffuse;
    sum.specular += lit * one.specular;
    sum.transmitted += lit * one.transmitted;
  }
  penumbras = vec4(unshadowed, noise_sums.x, sqrt(noise_sums.y) / max(unshadowed, 1e-9), noise_sums.z / max(noise_sums.y, 1e-30));
  visibility = unshadowed > 0.0 ? mean_of(sum.diffuse) / unshadowed : 0.0;
  return sum;
}

Reflected direct_light(Surface surface, vec3 position, int light_sets, out float visibility)
{
  return direct_light_toward(surface, position, toward_eye(position), light_sets, visibility);
}
