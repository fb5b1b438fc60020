/* Next event estimation: the light that reaches a point straight from the sources. Each of `sources.slots` is one
 * shadow ray, toward the best of its candidates: Talbot et al. 2005, "Importance Resampling for Global Illumination". */
#include "path_tracing/found_light.glsl"
#include "path_tracing/sampler.glsl"
#include "path_tracing/volumes.glsl"

/* A slot is its kind, two numbers, and how many candidates it has. As in render/path_tracing/sources.py. */
#define SLOT_LAMPS 0 /* The first row of `lamp_list`. Each row is a candidate. */
#define SLOT_LAMP_TREE 1 /* Which of how many slots that share the tree. */
#define SLOT_EMITTERS 2
#define SLOT_SKY 3

struct PathVertex {
  Surface surface;
  vec3 position;
  vec3 eye;
  float margin; /* How far off `position` may be. */
  int instance;
  int light_sets;
  vec4 rates; /* How often each lobe that scatters sends a ray. */
  vec4 caustic; /* Where a path leaves solid glass: its new direction, and the share that shadow rays have missed. */
};

/* How much of each kind of source counts: lamps, the sky, emitters, and light that has bounced. */
struct Gains {
  vec4 diffuse;
  vec4 specular;
};

/* `worth` scales its odds of being chosen. */
LightSample draw_candidate(PathVertex here, ivec4 slot, int index, float choice, vec2 random, out float worth)
{
  float share = 1.0 / float(slot.w), spread_out = (float(index) + choice) * share;
  LightSample drawn = sample_toward(here.eye, vec3(0.0), 0.0, 0.0);
  worth = 1.0;
  if (slot.x <= SLOT_LAMP_TREE) {
    int row = slot.y + index;
    share = 1.0;
#if LAMP_TREE
    if (slot.x == SLOT_LAMP_TREE) {
      float odds;
      row = descend_lamp_tree(here.position, (float(slot.y) + spread_out) / float(slot.z), odds);
      share = entry_texel(lamp_list, 3, row, 0).w > 0.0 ? 1.0 / (max(odds, 1e-9) * float(slot.w * slot.z)) : 0.0;
    }
#endif
    drawn = sample_lamp(row, here.position, here.light_sets, random);
  }
#if HAS_EMITTERS
  if (slot.x == SLOT_EMITTERS) {
    drawn = sample_emitter(here.position, spread_out, random, worth);
  }
#endif
  if (slot.x == SLOT_SKY) {
    drawn = sample_sky(here.position, sky_lobe_of(here.surface), spread_out, random, worth);
  }
  drawn.incident.irradiance *= share;
  return drawn;
}

/* No path would hit a small lamp by chance, so the glass is lit as if its far side were rough. */
Reflected caustic_light(PathVertex here, LightSample drawn)
{
  /* Cycles' default Filter Glossy blurs a caustic by about this many radians, and leaves this share of its light. */
  const float BLUR = 0.5, KEPT = 0.65;
  bool is_missed = drawn.density == 0.0 && dot(drawn.incident.direction, here.surface.true_normal) < 0.0;
  vec3 radiance = disk_radiance(drawn.incident, here.caustic.xyz, BLUR) * drawn.factors.x * KEPT;
  return make_Reflected(vec3(0.0), vec3(0.0), is_missed ? radiance * here.surface.refraction * here.caustic.w : vec3(0.0));
}

Reflected unshadowed_light(PathVertex here, LightSample drawn, bool is_lamp, bool is_baked)
{
#if BAKED_TRANSMISSION
  if (is_baked && here.caustic.w > 0.0) {
    return caustic_light(here, drawn);
  }
#endif
  vec2 weights = drawn.factors;
  if (drawn.density > 0.0) {
    vec2 densities = ray_densities(here.surface, here.eye, here.rates, drawn.incident.direction, is_baked);
    weights *= vec2(mis_weight(drawn.density, densities.x), mis_weight(drawn.density, densities.y));
  }
  return reflected_from(here.surface, here.eye, drawn.incident, weights, is_lamp, is_baked);
}

Reflected scaled_light(Reflected light, vec3 diffuse, vec3 specular) { return make_Reflected(light.diffuse * diffuse, light.specular * specular, light.transmitted * diffuse); }
Reflected added(Reflected a, Reflected b) { return make_Reflected(a.diffuse + b.diffuse, a.specular + b.specular, a.transmitted + b.transmitted); }

/* The chosen candidate's light, scaled to stand for them all, and its shadow ray. */
Reflected resample(PathVertex here, ivec4 slot, bool is_baked, out ShadowRay ray)
{
  vec2 choices = next_random(), random = next_random();
  Reflected chosen = no_light();
  LightSample chosen_sample = sample_toward(here.eye, vec3(0.0), 0.0, 0.0);
  float total = 0.0, chosen_worth = 1.0;
  for (int i = 0; i < slot.w; i++) {
    float worth;
    LightSample drawn = draw_candidate(here, slot, i, choices.x, fract(random + float(i) * PLASTIC_STEP), worth);
    Reflected light = unshadowed_light(here, drawn, slot.x <= SLOT_LAMP_TREE, is_baked);
    /* A black surface still has light in the passes. */
    worth *= mean_of(abs((here.surface.diffuse + 0.01) * light.diffuse + light.specular + light.transmitted));
    worth = finite(vec3(worth * 1e-6)).x;
    total += worth;
    float odds = worth / max(total, 1e-37);
    bool is_taken = choices.y < odds;
    if (is_taken) {
      chosen = light;
      chosen_sample = drawn;
      chosen_worth = worth;
    }
    choices.y = is_taken ? choices.y / odds : (choices.y - odds) / max(1.0 - odds, 1e-9);
    BREAK_IF(i + 1 >= slot.w);
  }
  /* The part of a round lamp that is under the horizon gives no light, and so must cast no shadow. */
  float side = max_of(chosen.transmitted) > max_of(chosen.diffuse) ? -1.0 : 1.0;
  vec3 target = chosen_sample.incident.spread > 0.0 ? kept_on_side(chosen_sample.target, here.surface.smooth_normal, side) : chosen_sample.target;
  ray = shadow_ray(here.position, here.surface.true_normal, here.margin, target, total > 0.0 ? chosen_sample.reach : 0.0);
  ray.inside = side > 0.0 && dot(here.surface.true_normal, target) < 0.0 ? here.instance : -1;
#if HAIR
  if (is_fibre(here.surface)) {
    ray.direction = chosen_sample.target;
    ray.origin = origin_beyond_fibre(here.surface, here.position, offset_origin(here.position, here.surface.true_normal, here.margin, ray.direction), ray.direction);
    ray.reach -= distance(ray.origin, here.position);
    ray.inside = -1;
  }
#endif
  ray.blockers = chosen_sample.blockers;
  ray.caustic = 0.0;
  return scaled_light(chosen, vec3(total / chosen_worth), vec3(total / chosen_worth));
}

/* With the slots from `slots.x` up to `slots.y`. `lit_share` is the share of their light that is not shadowed. */
Reflected next_event(PathVertex here, ivec2 slots, Gains gains, bool is_baked, out float lit_share)
{
  Reflected sum = no_light();
  vec2 shares = vec2(0.0, 1e-30);
  for (int i = slots.x; i < slots.y; i++) {
    ivec4 slot = ivec4(sources.slots[i]);
    ShadowRay ray;
    Reflected light = resample(here, slot, is_baked, ray);
    vec4 kind = vec4(slot.x <= SLOT_LAMP_TREE, slot.x == SLOT_SKY, slot.x == SLOT_EMITTERS, 0.0);
    vec2 gain = vec2(dot(gains.diffuse, kind), dot(gains.specular, kind));
    ray.reach = max_of(gain) > 0.0 ? ray.reach : 0.0;
    vec3 through = transmittance(ray);
#if ATTENUATION
    through *= volume_transmittance(ray.origin, ray.direction, kind.x == 0.0 && max_of(through) > 0.0 ? ray.reach : 0.0, SCATTERED_STEPS);
#endif
    sum = added(sum, scaled_light(light, through * gain.x, through * gain.y));
    shares += mean_of(light.diffuse) * gain.x * vec2(mean_of(through), 1.0);
    BREAK_IF(i + 1 >= slots.y);
  }
  lit_share = shares.x / shares.y;
  return sum;
}

/* For a lobe's ray, with all that found_light.glsl needs in order to share the light with next_event(). */
PathRay ray_from(PathVertex here, vec3 direction, int lobe, bool samples_sky, bool is_baked)
{
  vec2 densities = ray_densities(here.surface, here.eye, here.rates, direction, is_baked);
  bool is_glossy = lobe >= LOBE_SPECULAR, is_sampled = lobe < LOBE_REFRACTION && !is_in_glass(here.surface);
  PathRay ray = scattered_ray(offset_origin(here.position, here.surface.true_normal, here.margin, direction), direction, is_glossy,
                              is_sampled ? max(is_glossy ? densities.y : densities.x, 0.0) : -1.0, here.light_sets);
#if HAIR
  ray.origin = origin_beyond_fibre(here.surface, here.position, ray.origin, direction);
#endif
  ray.sky_density = samples_sky ? sources.sky_worth * sky_density_toward(here.position, sky_lobe_of(here.surface), direction) : 0.0;
  return ray;
}
