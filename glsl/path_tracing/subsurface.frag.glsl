/* Takes each pixel's path under its surface, to where it comes out again. path_tracing/exits.glsl reads the outputs. */
#include "path_tracing/surfaces.glsl"

#define MAX_WALK_STEPS 256
#define MAX_PROBE_HITS 8

const int CAMERA_FLAG = 4, ANY_FLAG = CAMERA_FLAG | SHADOW_RAY | DIFFUSE_RAY | GLOSSY_RAY;
const float ENTRY_IOR = 1.45;

struct Exit {
  Hit hit;
  vec3 position;
  vec3 outward; /* A direction that leads out of the surface there. */
  vec3 weight; /* Over the albedo. 0 if the path was lost. */
};

Exit no_exit() { return make_Exit(make_Hit(0.0, -1, 0, 0, vec2(0.0), false), vec3(0.0), vec3(0.0, 0.0, 1.0), vec3(0.0)); }

vec3 entry_direction(PathVertex here, float choice, vec2 random)
{
  Surface surface = here.surface;
  bool is_skin = surface.interior.method == METHOD_SKIN;
  mat3 frame = basis_around(surface.normal);
  vec3 eye = above_horizon(here.eye, frame), facet = sample_visible_normal(eye, ggx_alpha(is_skin ? 1.0 : surface.interior.roughness, 0.0), random);
  vec3 direction = is_skin && choice < 0.5 ? cosine_direction(-surface.normal, random) : frame * refract(-eye, facet, 1.0 / ENTRY_IOR);
  return kept_on_side(normalize(direction), surface.true_normal, -1.0);
}

/* Chiang et al. 2016, "Practical and Controllable Subsurface Scattering for Production Path Tracing". One colour
 * draws all of the steps, and the balance heuristic shares the whole walk among the three. */
Exit random_walk(PathVertex here, int channel, float choice, bool goes_on)
{
  const float FAINTEST_WALK = 0.2;
  vec3 albedo = max(interior_albedo(here.surface), 0.01), scattered = single_scattering_albedo(albedo);
  vec3 extinction = 1.0 / max(mean_free_path(here.surface), 8.0 * here.margin);
  vec3 direction = entry_direction(here, choice, next_random()), position = offset_origin(here.position, here.surface.true_normal, here.margin, direction);
  vec3 weight = 1.0 / albedo, shares = vec3(1.0);
  Exit exit = no_exit();
  for (int i = 0; i < MAX_WALK_STEPS && goes_on; i++) {
    vec2 random = next_random(), turn = next_random();
    float flight = -log(1.0 - random.x) / extinction[channel];
    Hit hit = trace_ray(position, direction, 0.0, flight, ANY_FLAG, false);
    bool is_hit = hit.triangle >= 0, leaves = is_hit && hit.instance == here.instance;
    shares *= exp(-hit.distance * extinction) * (is_hit ? vec3(1.0) : extinction);
    shares /= max(mean_of(shares), 1e-30);
    position += direction * hit.distance;
    if (leaves) {
      exit = make_Exit(hit, position, direction, weight * shares);
    }
    /* Another object inside of this one is passed. */
    position += is_hit ? direction * hit_margin(position) : vec3(0.0);
    direction = is_hit ? direction : vec3(2.0 * sqrt(turn.y - turn.y * turn.y) * unit_circle(TAU * turn.x), 2.0 * turn.y - 1.0);
    weight *= is_hit ? vec3(1.0) : scattered;
    float survival = min(max_of(weight * shares) / FAINTEST_WALK, 1.0);
    weight /= max(survival, 1e-9);
    goes_on = !leaves && random.y < survival;
    BREAK_IF(!goes_on);
  }
  return exit;
}

/* King et al. 2013, "BSSRDF Importance Sampling": a probe through a disk, and one of the places that it crosses.
 * As in Cycles, the profile is taken over rings, which makes thin parts brighter than the paper has them. */
Exit probe_disk(PathVertex here, int channel, float choice, bool goes_on)
{
  const float REACH = 16.0; /* In widths. */
  vec3 width = max(mean_free_path(here.surface), 8.0 * here.margin), face = here.surface.true_normal;
  vec2 random = next_random();
  float radius = profile_radius(0.996 * random.x) * width[channel], half_length = sqrt(max(square(REACH * max_of(width)) - radius * radius, 0.0));
  mat3 frame = basis_around(face);
  int chosen = min(int(4.0 * choice), 2);
  vec3 axis = frame[chosen], start = here.position + basis_around(axis) * vec3(radius * unit_circle(TAU * random.y), half_length);
  /* Light is taken from the side of the mesh that the eye is on. */
  Hit own = trace_ray(here.position + face * (2.0 * here.margin), -face, 0.0, goes_on ? 8.0 * here.margin : 0.0, ANY_FLAG, false);
  bool is_from_behind = own.triangle >= 0 && normals_at(own, -face).is_backfacing;
  float near = 0.0, total = 0.0, pick = next_random().x;
  Exit exit = no_exit();
  for (int i = 0; i < MAX_PROBE_HITS && goes_on; i++) {
    Hit hit = trace_ray(start, -axis, near, 2.0 * half_length, ANY_FLAG, false);
    HitNormals normals = normals_at(hit, -axis);
    vec3 offset = start - axis * hit.distance - here.position;
    vec3 densities = vec3(0.25, 0.25, 0.5) * abs(normals.face * frame);
    goes_on = hit.triangle >= 0;
    vec3 weight = ring_profile(length(offset), width) / mean_of(ring_profile(radius, width)) * densities[chosen] / length_squared(densities);
    weight *= step(length(offset), REACH * width);
    float worth = goes_on && hit.instance == here.instance ? mean_of(weight) : 0.0;
    total += worth;
    float odds = worth / max(total, 1e-30);
    if (pick < odds) {
      exit = make_Exit(hit, here.position + offset, normals.is_backfacing == is_from_behind ? axis : -axis, weight / worth);
    }
    pick = pick < odds ? pick / odds : (pick - odds) / max(1.0 - odds, 1e-9);
    near = hit.distance * 1.00001;
    BREAK_IF(!goes_on);
  }
  exit.weight *= total;
  return exit;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  PixelSurface seen = pixel_surface(pixel);
  Surface surface = seen.here.surface;
  start_pixel(pixel, params.rank, params.sample_bits, 1);
  vec2 choices = next_random();
  int channel = min(int(3.0 * choices.x), 2);
  bool enters = seen.exists && surface.subsurface > 0.0;
  Exit exit;
  if (surface.interior.method == METHOD_BURLEY) {
    exit = probe_disk(seen.here, channel, choices.y, enters);
  }
  else {
    exit = random_walk(seen.here, channel, choices.y, enters);
  }
  HitNormals normals = normals_at(exit.hit, -exit.outward);
  /* The bump at the exit is unknown. Within a pixel, that of the entry will do. */
  float nearness = exp(-length_squared(exit.position - seen.here.position) / square(pixel_size_at(depth_at(pixel))));
  vec3 normal = normalize_or(normals.shading + nearness * (surface.normal - surface.smooth_normal), normals.face);
  vec3 weight = finite(exit.weight * subsurface_shares(seen.here) * (params.step == 0 ? vec3(1.0) : seen.throughput * surface.diffuse));
  out_origins = vec4(exit.position, seen.here.instance);
  out_directions = vec4(normals.face, max_of(weight) > 0.0);
  out_weights = vec4(weight, corner_bits(normal));
}
