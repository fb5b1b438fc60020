/* A surface's lobes, sampled and evaluated. A function with `is_baked` leaves out what a baked material lacks. */
#include "bvh/ray.glsl"
#include "lib/ggx_albedo.glsl"
#if MEASURED_TABLES
#  include "lighting/measured.glsl"
#endif
#include "lighting/disk.glsl"
#if HAIR
#  include "path_tracing/fibres.glsl"
#endif

#define LOBE_NONE -1
#define LOBE_DIFFUSE 0
#define LOBE_TRANSLUCENT 1
#define LOBE_SPECULAR 2
#define LOBE_SECOND 3
#define LOBE_REFRACTION 4
#define LOBE_TRANSPARENCY 5

/* A number for each lobe, in that order. */
struct PerLobe {
  vec4 scattering;
  vec2 passing;
};

/* Veach and Guibas 1995, "Optimally Combining Sampling Techniques": the power heuristic. */
float mis_weight(float density, float other) { return 1.0 / (1.0 + square(min(other / max(density, 1e-20), 1e9))); }

bool is_in_glass(Surface surface) { return surface.ior < 1.0 && max_of(surface.refraction) > 0.0; }

/* A thin, smooth sheet of glass is merely transparent. And a material's Fresnel term is that of light that enters
 * glass: leaving it, more is turned back. Rough glass needs no such correction, as each facet turns back its own. */
void settle_refraction(inout Surface surface, vec3 eye)
{
  if (!bends_light(surface)) {
    surface.transparency += surface.refraction;
    surface.refraction = vec3(0.0);
  }
  if (is_in_glass(surface) && max_of(surface.specular.edge) > 0.0) {
    vec3 reflected = lobe_albedo(surface.specular, eye);
    float cosine = clamp01(dot(surface.refraction_normal, eye)), frost = smoothstep(0.05, 0.2, surface.refraction_roughness);
    float entering = mix(dielectric_reflectance(cosine, 1.0 / surface.ior), mean_of(reflected), frost);
    float leaving = dielectric_reflectance(cosine, surface.ior);
    /* Past the critical angle, transmitted_direction() makes the reflection itself. */
    leaving = mix(leaving < 1.0 ? leaving : 0.0, entering, frost);
    surface.refraction *= (1.0 - leaving) / max(1.0 - entering, 0.05);
    vec3 gain = leaving_gain(reflected, entering, leaving);
    surface.specular.f0 *= gain;
    surface.specular.edge *= gain;
  }
}

PerLobe lobe_albedos(Surface surface, vec3 eye, bool is_baked)
{
  float second = SECOND_LOBE != 0 && !is_baked ? mean_of(lobe_albedo(surface.second, eye)) : 0.0;
  return make_PerLobe(vec4(mean_of(surface.diffuse + surface.sheen), mean_of(surface.translucency), mean_of(lobe_albedo(surface.specular, eye)), second),
                      vec2(mean_of(surface.refraction), mean_of(surface.transparency)));
}

float total_of(PerLobe values) { return dot(values.scattering, vec4(1.0)) + values.passing.x + values.passing.y; }
PerLobe times(PerLobe values, float factor) { return make_PerLobe(values.scattering * factor, values.passing * factor); }

/* The lobe whose stretch of the line from 0 holds `random`, which becomes the place within that stretch. */
int choose_lobe(PerLobe rates, inout float random, out float rate)
{
  int chosen = LOBE_NONE;
  float left = random;
  rate = 1.0;
  for (int lobe = 0; lobe < 6; lobe++) {
    float own = lobe < 4 ? rates.scattering[lobe & 3] : rates.passing[lobe & 1];
    if (left >= 0.0 && left < own) {
      chosen = lobe;
      rate = own;
      random = left / own;
    }
    left -= own;
  }
  return chosen;
}

mat3 specular_frame(Surface surface, bool is_baked)
{
  return ANISOTROPY != 0 && !is_baked ? lobe_frame(surface.specular.normal, surface.tangent) : basis_around(surface.specular.normal);
}

float ggx_density(vec3 world_eye, vec3 direction, mat3 frame, vec2 alpha)
{
  vec3 eye = above_horizon(world_eye, frame), halfway = normalize(eye + direction * frame);
  float facets = 1.0 / (PI * alpha.x * alpha.y * square(length_squared(vec3(halfway.xy / alpha, halfway.z))));
  return facets / (2.0 * (eye.z + smith_term(eye, alpha)));
}

/* How densely the diffuse and the specular lobes' rays cover a direction, if they are sent at `rates`. */
vec2 ray_densities(Surface surface, vec3 eye, vec4 rates, vec3 direction, bool is_baked)
{
  float cosine = dot(surface.normal, direction);
  float glossy = rates.z * ggx_density(eye, direction, specular_frame(surface, is_baked), ggx_alpha(surface.specular.roughness, surface.anisotropy));
  if (SECOND_LOBE != 0 && !is_baked) {
    glossy += rates.w * ggx_density(eye, direction, basis_around(surface.second.normal), ggx_alpha(surface.second.roughness, 0.0));
  }
#if HAIR
  if (is_fibre(surface)) {
    return vec2(rates.x * fibre_lobe(surface, eye, direction, 0.0, false).w + rates.y * max(-cosine, 0.0) / PI, glossy);
  }
#endif
  return vec2((cosine > 0.0 ? rates.x : -rates.y) * cosine / PI, glossy);
}

bool has_classic_highlight(Surface surface) { return CLASSIC_MODELS != 0 && (surface.model == MODEL_PHONG || surface.model == MODEL_BLINN_PHONG); }

/* What the surface reflects of a light. `weights` are for its diffuse and its specular lobes. */
Reflected reflected_from(Surface surface, vec3 eye, Incident incident, vec2 weights, bool is_lamp, bool is_baked)
{
  Reflected result = no_light();
  vec3 lambert = disk_lambert(incident, surface.normal);
  result.diffuse = lambert * weights.x;
  result.transmitted = surface.translucency * disk_lambert(incident, -surface.normal) * weights.x;
  result.specular = disk_ggx(incident, eye, surface.specular, specular_frame(surface, is_baked), ggx_alpha(surface.specular.roughness, surface.anisotropy)) * weights.y;
  if (!is_baked) {
    result.diffuse *= bump_shadowing(surface.smooth_normal, surface.normal, incident);
#if ROUGH_DIFFUSE
    result.diffuse *= oren_nayar(surface, eye, incident.direction);
#endif
#if CLASSIC_MODELS
    if (is_lamp && has_classic_highlight(surface)) {
      result.specular = PI * lambert * surface.specular.f0 * classic_highlight(surface.model, surface.specular.roughness, surface.specular.normal, eye, incident.direction);
    }
#endif
#if SECOND_LOBE
    result.specular += disk_ggx(incident, eye, surface.second, basis_around(surface.second.normal), ggx_alpha(surface.second.roughness, 0.0)) * weights.y;
#endif
#if MEASURED_TABLES
    result = as_measured(result, surface, eye, incident.direction, incident.spread);
#endif
#if SHEEN
    result.specular += incident.irradiance * surface.sheen * sheen_lobe(surface.sheen_roughness, surface.normal, eye, incident.direction) * weights.x;
#endif
  }
#if HAIR
  if (is_fibre(surface)) {
    result.diffuse = incident.irradiance * fibre_lobe(surface, eye, incident.direction, incident.spread, is_lamp).rgb * weights.x;
  }
#endif
  result.specular *= step(-incident.spread, dot(surface.smooth_normal, incident.direction));
  return result;
}

struct BsdfSample {
  vec3 direction;
  Reflected weight; /* What it makes of a radiance of 1. What passes through counts as specular. */
  float roughness;
};

void sample_diffuse(inout BsdfSample drawn, Surface surface, vec3 eye, bool is_translucent, vec2 random, bool is_baked)
{
  float side = is_translucent ? -1.0 : 1.0;
  drawn.direction = cosine_direction(side * surface.normal, random);
  drawn.roughness = 1.0;
  drawn.weight.transmitted = is_translucent ? surface.translucency : vec3(0.0);
  drawn.weight.diffuse = vec3(!is_translucent);
  if (!is_baked && !is_translucent) {
    drawn.weight.diffuse *= bump_shadowing(surface.smooth_normal, surface.normal, point_source(drawn.direction, vec3(0.0)));
#if ROUGH_DIFFUSE
    drawn.weight.diffuse *= oren_nayar(surface, eye, drawn.direction);
#endif
#if SHEEN
    drawn.weight.specular = surface.sheen * sheen_lobe(surface.sheen_roughness, surface.normal, eye, drawn.direction) * PI / max(dot(surface.normal, drawn.direction), 0.02);
#endif
  }
}

void sample_ggx(inout BsdfSample drawn, Lobe lobe, mat3 frame, float anisotropy, vec3 world_eye, vec2 random)
{
  vec2 alpha = ggx_alpha(lobe.roughness, anisotropy);
  vec3 eye = above_horizon(world_eye, frame), facet = lobe.roughness < 0.02 ? vec3(0.0, 0.0, 1.0) : sample_visible_normal(eye, alpha, random);
  vec3 mirrored = reflect(-eye, facet);
  drawn.direction = normalize(frame * mirrored);
  drawn.weight.specular = reflectance(lobe, dot(eye, facet)) * smith_lit_share(eye, mirrored, alpha);
  drawn.roughness = lobe.roughness;
}

BsdfSample sample_lobe(Surface surface, vec3 eye, int lobe, vec2 random, bool is_baked)
{
  BsdfSample drawn = make_BsdfSample(-eye, no_light(), 0.0);
#if HAIR
  if (lobe == LOBE_DIFFUSE && is_fibre(surface)) {
    drawn.direction = fibre_lobe_direction(surface, eye, random);
    vec4 scattered = fibre_lobe(surface, eye, drawn.direction, 0.0, false);
    drawn.weight.diffuse = scattered.rgb / max(scattered.w, 1e-9);
    drawn.roughness = sqrt(max(1.0 - scattered.w, 0.04)); /* The less likely a direction, the more it blurs what follows. */
    return drawn;
  }
#endif
  if (lobe == LOBE_DIFFUSE || lobe == LOBE_TRANSLUCENT) {
    sample_diffuse(drawn, surface, eye, lobe == LOBE_TRANSLUCENT, random, is_baked);
  }
  else if (lobe == LOBE_SPECULAR) {
    sample_ggx(drawn, surface.specular, specular_frame(surface, is_baked), surface.anisotropy, eye, random);
  }
  else if (SECOND_LOBE != 0 && !is_baked && lobe == LOBE_SECOND) {
    sample_ggx(drawn, surface.second, basis_around(surface.second.normal), 0.0, eye, random);
  }
#if BAKED_TRANSMISSION
  else if (lobe == LOBE_REFRACTION) {
    vec3 facet = visible_facet(surface.refraction_normal, surface.refraction_roughness, eye, random);
    drawn.direction = normalize(transmitted_direction(eye, surface.refraction_normal, facet, surface.true_normal, surface.ior));
    drawn.weight.specular = surface.refraction;
    drawn.roughness = surface.refraction_roughness;
  }
  else if (lobe == LOBE_TRANSPARENCY) {
    drawn.weight.specular = surface.transparency;
  }
#endif
#if MEASURED_TABLES
  if (!is_baked && lobe < LOBE_REFRACTION) {
    drawn.weight = as_measured(drawn.weight, surface, eye, drawn.direction, 0.0);
  }
#endif
  /* As in Cycles, a ray that a smoothed normal sends through its own face is lost. */
  if (lobe < LOBE_REFRACTION && (dot(drawn.direction, surface.true_normal) < 0.0) != (lobe == LOBE_TRANSLUCENT)) {
    drawn.weight = no_light();
  }
  return drawn;
}
