/* Follows a ray from surface to surface, over the baked materials. Kajiya 1986, "The Rendering Equation". */
#include "path_tracing/next_event.glsl"
#include "path_tracing/radiance_cache.glsl"

/* Once a path has scattered, sharper highlights could be found only by luck, and would be fireflies.
 * Kaplanyan and Dachsbacher 2013, "Path Space Regularization for Holistic and Robust Light Transport".
 * This is what Cycles' default Filter Glossy gives after a diffuse bounce. */
const float SMOOTHEST_AFTER_SCATTERING = 0.66;

const float ROUGHEST_CLEAR_GLASS = 0.1; /* Scattered light takes rougher glass as smooth, as shadow rays do. */
const float SMOOTHEST_FOR_CACHE = 0.3; /* A smoother reflection would show the cells. */
const float SHORTEST_TO_CACHE = 0.6; /* In cells. The light in a crevice differs from its cell's. */
const float UNCACHED_SURVIVAL = 0.4; /* The few paths that the cache cannot end would keep their neighbours waiting. */

#define READS_CACHE 1
#define FILLS_CACHE 2

struct Path {
  PathRay ray;
  vec3 throughput;
  float survival; /* The odds that it has come this far. */
  float fate; /* It ends when those odds fall below this. */
  float roughness; /* The greatest so far. */
  int bounces;
  bool may_end_in_cache; /* Not while it shows a clear image. */
  bool goes_on;
};

PathVertex vertex_at(Hit hit, Path path)
{
  vec3 position = path.ray.origin + path.ray.direction * hit.distance, eye = -path.ray.direction;
  Surface surface = baked_surface(hit, path.ray.direction);
#if BAKED_TRANSMISSION
  settle_refraction(surface, eye);
#endif
  if (!is_in_glass(surface)) {
    surface.specular.roughness = max(surface.specular.roughness, min(path.roughness, SMOOTHEST_AFTER_SCATTERING));
  }
#if HAIR
  meet_fibre(surface, eye, UNLIMITED_REACH, next_random().x);
  surface.fibre.blur = 0.5 * path.roughness;
#endif
  if (path.bounces >= params.bounces) {
    surface.diffuse = surface.translucency = surface.specular.f0 = surface.specular.edge = vec3(0.0);
  }
  float margin = hit_margin(position) + 4e-6 * hit.distance;
  return make_PathVertex(surface, backed_off(position, eye, margin), eye, margin, hit.instance, load_instance(hit.instance).light_sets, vec4(0.0), vec4(0.0));
}

/* By the shape of the glass alone, so that light keeps its direction through a frosted pane. */
vec3 smoothly_refracted(vec3 direction, vec3 normal, float eta)
{
  vec3 refracted = refract(direction, normal, 1.0 / eta);
  return length_squared(refracted) > 0.0 ? refracted : reflect(direction, normal);
}

/* Through glass or a transparent surface, a ray stays that of the last surface that scattered it. */
void pass_through(inout Path path, PathVertex here, int lobe, BsdfSample drawn)
{
  bool ignores_frost = lobe == LOBE_REFRACTION && path.ray.density >= 0.0 && min(path.roughness, drawn.roughness) > ROUGHEST_CLEAR_GLASS;
  path.ray.direction = ignores_frost ? smoothly_refracted(path.ray.direction, here.surface.refraction_normal, here.surface.ior) : drawn.direction;
  path.ray.origin = offset_origin(here.position, here.surface.true_normal, here.margin, path.ray.direction);
  path.ray.crossings += int(lobe != LOBE_TRANSPARENCY && here.surface.ior != 1.0 && dot(path.ray.direction, here.surface.true_normal) < 0.0);
  path.ray.roughness = max(path.ray.roughness, drawn.roughness);
}

/* For PathVertex.caustic. A ray that has not scattered sees the lamps themselves. */
vec4 caustic_at(PathRay ray, Surface surface)
{
  vec3 leaving = refract(ray.direction, surface.refraction_normal, 1.0 / surface.ior);
  bool leaves = BAKED_TRANSMISSION != 0 && is_in_glass(surface) && ray.density >= 0.0 && length_squared(leaving) > 0.0;
  return vec4(leaving, leaves ? 1.0 - straightness(ray.unbent, leaving, ray.crossings + 1) : 0.0);
}

/* Returns whether it has scattered. */
bool extend(inout Path path, PathVertex here, PerLobe rates, float choice)
{
  float rate;
  int lobe = choose_lobe(rates, choice, rate);
  BsdfSample drawn = sample_lobe(here.surface, here.eye, lobe, next_random(), true);
  path.throughput *= radiance_of(here.surface, drawn.weight) / rate;
  bool passes = lobe >= LOBE_REFRACTION || is_in_glass(here.surface);
  if (passes) {
    pass_through(path, here, lobe, drawn);
  }
  else {
    path.ray = ray_from(here, drawn.direction, lobe, params.bounce_samples_sky != 0, true);
    path.bounces++;
  }
  path.roughness = max(path.roughness, drawn.roughness);
  path.goes_on = path.goes_on && lobe != LOBE_NONE && max_of(path.throughput) > 0.0;
  return path.goes_on && !passes;
}

/* Russian roulette. One number decides the whole path, so that neighbouring pixels stop at about the same time. */
void play_roulette(inout Path path)
{
  path.survival = min(path.survival, max_of(path.throughput));
  path.goes_on = path.goes_on && path.survival > path.fate;
}

/* A path that fills the radiance cache is cut into legs at the surfaces that it makes records for. The latest is first. */
struct Legs {
  mat3 light; /* Found on each leg before the present one, */
  mat3 throughput; /* and what that leg leaves of the light beyond it. */
  vec3 keys; /* 1 more than that of the present leg's start, and of the two before it. */
  int count;
};

Legs legs;

void start_leg(inout Path path, inout vec3 sum, int key)
{
  legs = make_Legs(mat3(sum, legs.light[0], legs.light[1]), mat3(path.throughput, legs.throughput[0], legs.throughput[1]),
                   vec3(key + 1, legs.keys.xy), legs.count + 1);
  sum = vec3(0.0);
  path.throughput = vec3(1.0);
  path.bounces = legs.count + 1; /* Those in crevices on the way must not shorten what the record sees. */
}

/* After a path has scattered at `here`: it takes the rest of its light from the cache, or makes a record for it. */
void visit_cache(inout Path path, inout vec3 sum, PathVertex here, float travelled, float gain, float random)
{
  int key = cache_key(here.position, view.origin - bvh.anchor, here.surface.true_normal, here.instance, fract(vec2(1.0, 47.0) * random));
  bool is_matte = here.rates.x + here.rates.y > here.rates.z || here.surface.specular.roughness >= SMOOTHEST_FOR_CACHE;
#if HAIR
  is_matte = is_matte && !is_fibre(here.surface);
#endif
  /* Records are made only where they would be read, or the light in a crevice would seep into its cell. */
  bool is_open = travelled > SHORTEST_TO_CACHE * cell_size_at(here.position);
  if (params.cache_use == FILLS_CACHE && is_matte && is_open && path.bounces > 1 && legs.count < 3) {
    start_leg(path, sum, key);
  }
  if (params.cache_use == READS_CACHE && is_matte && path.may_end_in_cache) {
    vec4 cached = cached_radiance(key);
    bool ends = cached.a > 0.0 && is_open;
    sum += ends ? cached.rgb * path.throughput * (gain / path.survival) : vec3(0.0);
    path.goes_on = !ends;
    path.survival *= UNCACHED_SURVIVAL;
  }
}

/* No one bounce may add more than `limit`: what is left of the fireflies. */
vec3 limited(vec3 light, float limit) { return light * min(1.0, limit / max(max_of(light), 1e-20)); }

/* The radiance that comes back along a path's first ray. `gains` are as in Gains. */
vec3 path_radiance(Path path, vec4 gains, bool sees_lamps, float limit)
{
  vec3 sum = vec3(0.0);
  for (int i = 0; i < params.max_vertices && path.goes_on; i++) {
    PathRay ray = path.ray;
    Hit hit = trace_ray(ray.origin, ray.direction, 0.0, UNLIMITED_REACH, ray.is_glossy ? GLOSSY_RAY : DIFFUSE_RAY, false);
    bool is_hit = hit.triangle >= 0, is_direct = path.bounces == 0;
    PathVertex here = vertex_at(hit, path);
    vec3 found = (is_direct ? gains.x * float(sees_lamps) : gains.w) * found_lamps(ray, hit.distance);
    VolumeStretch volumes = volume_stretch(ray.origin, ray.direction, is_hit ? hit.distance : UNLIMITED_REACH, ray.is_glossy, SCATTERED_STEPS);
    found += volumes.transmittance * (is_hit ? (is_direct ? gains.z : gains.w) * found_emission(ray, here.surface, here.position) : (is_direct ? gains.y : gains.w) * found_sky(ray));
    found += gains.w * volumes.light;
    vec3 weight = path.throughput / path.survival;
    sum += is_direct && (ray.crossings == 0 || ray.density < 0.0) ? finite(weight * found) : limited(finite(weight * found), limit);
    path.throughput *= volumes.transmittance;
    weight *= volumes.transmittance;

    if (gains.w <= 0.0) {
      here.surface.diffuse = here.surface.translucency = here.surface.specular.f0 = here.surface.specular.edge = vec3(0.0);
    }
    PerLobe rates = lobe_albedos(here.surface, here.eye, true);
    rates = times(rates, 1.0 / max(total_of(rates), 1e-9));
    here.rates = rates.scattering;
    here.caustic = caustic_at(ray, here.surface);
    bool is_lit = is_hit && (is_in_glass(here.surface) ? here.caustic.w > 0.0 : dot(rates.scattering, vec4(1.0)) > 0.0);
    vec4 gain = vec4(is_direct && here.caustic.w > 0.0 ? gains.x : gains.w);
    float lit_share;
    Reflected light = next_event(here, is_lit ? params.bounce_slots : ivec2(0), make_Gains(gain, gain), true, lit_share);
    sum += is_lit ? limited(finite(weight * radiance_of(here.surface, light)), limit) : vec3(0.0);
    path.goes_on = is_hit;
    path.may_end_in_cache = path.may_end_in_cache || path.roughness >= SMOOTHEST_FOR_CACHE;
    vec2 random = next_random();
    if (extend(path, here, rates, random.x) && params.cache_use != 0) {
      visit_cache(path, sum, here, hit.distance, gains.w, random.y);
    }
    if (params.cache_use != FILLS_CACHE || legs.count == 3) {
      play_roulette(path);
    }
    BREAK_IF(!path.goes_on);
  }
  return sum;
}
