/* How much of a light a point sees. Fernando 2005, "Percentage-Closer Soft Shadows", for lights of any shape. */
#include "gi/loops.glsl"
#include "shadows/maps.glsl"
#if TRACED_SHADOWS
#  include "rays/shadow.glsl"
#endif

#define FILTER_HARD 0
#define FILTER_PCF 1
#define FILTER_PCSS 2

/* Without noise to hide it, a single sample shows each tap as a step in the shadow's edge. */
#if EVEN_SHADOW_NOISE
#  define TAP_FACTOR (view.sample_count == 1 ? 4 : 1)
#else
#  define TAP_FACTOR 1
#endif

/* A receiver in shadow space. */
struct Receiver {
  vec3 point;
  vec3 plane; /* The normal of the plane that occluders must be above. */
  vec3 toward; /* The light's centre. */
  float bias;
  float nearest;
  float reach; /* How far along `toward` the light is, or, for a sun, the end of the scene. */
  vec3 light_x; /* The light's half axes, at that distance. */
  vec3 light_y;
};

/* How far toward the light an occluder is; 0 if it is none. Testing against the receiver's plane is a slope-scaled
 * bias that is exact for each tap (Isidoro 2006, "Shadow Mapping: GPU-based Tips and Techniques"). */
float occluder_distance(Receiver receiver, vec4 occluder)
{
  vec3 offset = occluder.xyz - receiver.point;
  float along = dot(offset, receiver.toward);
  return occluder.w > 0.0 && dot(offset, receiver.plane) > receiver.bias && along > receiver.nearest ? along : 0.0;
}

float distance_out_of_scene(vec3 position, vec3 direction)
{
  vec3 wall = mix(shadows.scene_low, shadows.scene_high, step(0.0, direction)) - view.origin;
  return max(min_of(abs(wall - position) / max(abs(direction), 1e-6)), 1e-6);
}

Receiver make_receiver(inout ShadowMap map, Light light, vec3 position, vec3 true_normal, vec3 normal, float dither)
{
  Receiver receiver;
  receiver.point = (position - map.origin) * map.axes;
  choose_cascade(map, receiver.point, 0.0, dither);
  receiver.toward = is_cascaded(map) ? vec3(0.0, 0.0, 1.0) : normalize(-receiver.point);
  receiver.reach = is_cascaded(map) ? distance_out_of_scene(position, map.axes[2]) : length(receiver.point);

  /* At the terminator a facet turns away before its smooth normal does. Its plane is tilted toward the light, to keep
   * real occluders above it, and what is as near as the next facets does not count. */
  vec3 plane = true_normal * map.axes;
  float facing = dot(plane, receiver.toward), tilt = max(0.02 - facing, 0.0);
  receiver.plane = normalize_or(plane + receiver.toward * tilt, receiver.toward);
  receiver.nearest = tilt > 0.0 && dot(true_normal, normal) < 0.99999 ? min(tilt, 0.1) * length(position) : 0.0;

  /* The normal offset moves the lookup off a concave crease; the bias covers the rounding of depths, and of
   * the corners of a ground as large as the scene. */
  float texel = shadow_texel_size(map, receiver.point);
  receiver.point += plane * texel * 0.7 * sqrt(clamp01(1.0 - facing * facing));
  receiver.bias = 0.1 * texel + (is_cascaded(map) ? 1e-6 * (map.far - map.near) + 2e-7 * map.extent : 2e-7 * square(receiver.reach) / map.near);

  mat3 axes = is_area(light) ? transpose(map.axes) * light.axes : basis_around(receiver.toward);
  vec2 half_size = light.half_size * (is_cascaded(map) ? receiver.reach : 1.0);
  receiver.light_x = axes[0] * half_size.x;
  receiver.light_y = axes[1] * half_size.y;
  return receiver;
}

vec3 toward_light_at(Receiver receiver, vec2 on_light)
{
  return receiver.toward * receiver.reach + receiver.light_x * on_light.x + receiver.light_y * on_light.y;
}

const vec2 GOLDEN_TURN = vec2(-0.73736888, 0.67549029);
const float WIDEST_BLUR = 1.25; /* In texels. It hides them. */

/* The last result's penumbra: its radius, and the variance that comes of taking few taps. */
vec2 penumbra = vec2(0.0);

void note_penumbra(ShadowMap map, Receiver receiver, float share, float variance)
{
  float radius = share * sqrt(length(receiver.light_x) * length(receiver.light_y)) / (is_cascaded(map) ? 1.0 : 1.0 - share);
  penumbra = vec2(variance > penumbra.y ? radius : penumbra.x, penumbra.y + variance);
}

/* The mean share of the way to the light at which its occluders lie, or 0. */
float search_blockers(ShadowMap map, Light light, Receiver receiver, vec2 noise)
{
  float radius = max(length(receiver.light_x), length(receiver.light_y)) * (light.shape == LIGHT_RECTANGLE ? 1.4 : 1.0);
  /* Seen from a lamp, the region grows without bound as occluders near it. */
  float farthest = is_cascaded(map) ? 1.0 : 0.75, sum = 0.0, count = 0.0;
  choose_cascade(map, receiver.point, radius, noise.x);
  float texel = shadow_texel_size(map, receiver.point);
  mat3 sideways = basis_around(receiver.toward);
  vec2 spoke = unit_circle(TAU * noise.x);
  int taps = shadows.search_taps * TAP_FACTOR;
  for (int i = 0; i < taps; i++) {
    /* The first tap is straight toward the light, and the rest crowd near it, so that thin things are not missed. */
    float share = i == 0 ? 0.0 : (float(i) - noise.y) / float(taps - 1);
    share *= farthest * sqrt(share);
    spoke = rotate_by(spoke, GOLDEN_TURN);
    vec3 blur = sideways * vec3(spoke, 0.0) * (i == 0 ? 0.0 : WIDEST_BLUR * texel);
    vec4 occluder = occluder_toward(map, receiver.point + share * toward_light_at(receiver, on_outline(light, spoke)) + blur);
    float along = occluder_distance(receiver, occluder);
    float aside = length(occluder.xyz - receiver.point - receiver.toward * along);
    bool blocks = along > 0.0 && aside < 1.25 * radius * along / receiver.reach + 2.0 * texel;
    sum += blocks ? along : 0.0;
    count += float(blocks);
  }
  return min(sum / (max(count, 1.0) * receiver.reach), 0.95);
}

/* Looks up where rays to points of the light cross the occluders, `share` of the way along, and `texels` around that. */
float filter_shadow(ShadowMap map, Light light, Receiver receiver, float share, float texels, vec2 noise)
{
  float radius = share * max(length(receiver.light_x), length(receiver.light_y));
  choose_cascade(map, receiver.point, radius, noise.x);
  float least = texels * shadow_texel_size(map, receiver.point) * (is_cascaded(map) ? 1.0 : 1.0 - share);
  mat3 sideways = basis_around(receiver.toward);
  /* Widths add in squares. The blur takes its own axes and a quarter turn, so that it cannot cancel the light's. */
  vec2 spoke = unit_circle(TAU * noise.x);
  float lit = 0.0, total = 0.0;
  int taps = share > 0.0 || SHADOW_FILTER == FILTER_PCF ? shadows.filter_taps * TAP_FACTOR : 0;
  for (int i = 0; i < taps; i++) {
    spoke = rotate_by(spoke, GOLDEN_TURN);
    vec2 disk = spoke * sqrt((float(i) + noise.y) / float(taps));
    vec3 ray = toward_light_at(receiver, on_outline(light, disk));
    vec3 aside = ray - receiver.toward * dot(ray, receiver.toward);
    vec3 blur = is_area(light) ? cross(receiver.toward, normalize_or(aside, sideways[0])) * length(disk) : sideways * vec3(-disk.y, disk.x, 0.0);
    vec4 occluder = occluder_toward(map, receiver.point + share * ray + least * blur);
    /* Parts of a large light that are near, and high above the horizon, matter more. */
    float closeness = square(receiver.reach) / length_squared(ray);
    float weight = (max(dot(ray, receiver.plane), 0.0) / receiver.reach + 1e-4) * closeness * closeness;
    lit += weight * float(occluder_distance(receiver, occluder) <= 0.0);
    total += weight;
    BREAK_IF(i + 1 >= taps);
  }
  return lit / max(total, 1e-30);
}

/* The colour that glass and coloured transparent surfaces leave of the light. Its edge is as soft as a shadow's, where
 * the way to the light's centre or to a point of its rim meets one. */
vec3 shadow_tint(ShadowMap map, Light light, Receiver receiver, int taps, vec2 noise)
{
#if TINTED_SHADOWS
  vec3 sum = vec3(0.0), tint;
  vec2 spoke = unit_circle(TAU * noise.x);
  mat3 sideways = basis_around(receiver.toward);
  float texel = 2.0 * shadow_texel_size(map, receiver.point), share = 0.0, darkest = 1.0, brightest = 0.0;
  receiver.bias += 0.25 * texel;
  for (int i = 0; i < 2 && taps > 1; i++) {
    vec3 point = receiver.point + float(i) * 0.5 * noise.y * toward_light_at(receiver, on_outline(light, spoke));
    share = share > 0.0 ? share : min(occluder_distance(receiver, tinter_toward(map, point, tint)) / receiver.reach, 0.75);
  }
  for (int i = 0; i < taps; i++) {
    spoke = rotate_by(spoke, GOLDEN_TURN);
    vec2 disk = taps > 1 ? spoke * sqrt((float(i) + noise.y) / float(taps)) : vec2(0.0);
    vec3 point = receiver.point + share * toward_light_at(receiver, on_outline(light, disk)) + sideways * vec3(disk * texel * (1.0 - share), 0.0);
    bool is_tinted = occluder_distance(receiver, tinter_toward(map, point, tint)) > 0.0;
    tint = is_tinted ? tint : vec3(1.0);
    darkest = min(darkest, mean_of(tint));
    brightest = max(brightest, mean_of(tint));
    sum += tint;
    BREAK_IF(i + 1 >= taps);
  }
  note_penumbra(map, receiver, share, share > 0.0 ? 0.25 * square(brightest - darkest) / float(max(taps, 1)) : 0.0);
  return sum / float(max(taps, 1));
#else
  return vec3(1.0);
#endif
}

/* One unfiltered lookup, for points that have no pixel of their own: in fog, probes and voxels. A point in the air
 * takes the direction to the light as its normal. */
vec3 hard_visibility(Light light, vec3 position, vec3 normal)
{
#if SUN_SHADOWS || LOCAL_SHADOWS
  ShadowMap map = load_shadow_map(light.index);
  if (map.kind != MAP_NONE) {
    Receiver receiver = make_receiver(map, light, position, normal, normal, 0.0);
    return float(occluder_distance(receiver, occluder_toward(map, receiver.point)) <= 0.0) * shadow_tint(map, light, receiver, 1, vec2(0.0));
  }
#endif
  return vec3(1.0);
}

/* Where two walls of no thickness meet, a texel at the seam may hold neither. A little toward the eye, which is on the
 * same side of both, the map is sure. */
bool is_behind_seam(ShadowMap map, Receiver receiver, vec3 position)
{
  float texel = shadow_texel_size(map, receiver.point), facing = dot(receiver.plane, receiver.toward);
  vec3 eye = toward_eye(position) * map.axes, offset = (receiver.plane + (dot(eye, receiver.plane) > 0.0 ? 5.0 * eye : vec3(0.0))) * texel;
  vec3 beside = receiver.point + normalize_or(offset - receiver.toward * dot(offset, receiver.toward), receiver.plane) * (1.5 * texel);
  /* The wall must be next to the point itself, or every shadow would grow by the offset. Under grazing light, a texel
   * is a long way along the surface. */
  float nearby = texel * (6.0 + 2.0 / max(facing, 0.1)), sunk = 0.5 * texel * sqrt(clamp01(1.0 - facing * facing));
  vec4 wall = occluder_toward(map, beside), cover = occluder_toward(map, receiver.point + offset);
  bool is_at_wall = wall.w > 0.0 && dot(wall.xyz - receiver.point, receiver.plane) > receiver.bias - sunk && distance(wall.xyz, receiver.point) < nearby;
  float along = dot(cover.xyz - receiver.point - offset, receiver.toward);
  return is_at_wall && cover.w > 0.0 && dot(cover.xyz - receiver.point, receiver.plane) > receiver.bias && along > receiver.nearest && along < 3.0 * nearby;
}

float soft_shadow(ShadowMap map, Light light, Receiver receiver, vec3 position, vec2 noise)
{
  float share = search_blockers(map, light, receiver, noise), lit = 1.0;
  if (share > 0.0) {
    /* At a contact, blur would only let light in. */
    float texels = clamp(0.3 * share * receiver.reach / shadow_texel_size(map, receiver.point), 0.3, WIDEST_BLUR);
    lit = filter_shadow(map, light, receiver, share, texels, noise);
    /* Even where all taps agree, one more might not have. */
    note_penumbra(map, receiver, share, (lit * (1.0 - lit) + (lit > 0.0 ? 0.1 : 0.02)) / float(shadows.filter_taps));
  }
  return is_behind_seam(map, receiver, position) ? 0.0 : lit;
}

#ifdef FRAGMENT_STAGE
vec3 light_visibility(Light light, vec3 position, vec3 true_normal, vec3 normal, bool matters)
{
  penumbra = vec2(0.0);
#  if SUN_SHADOWS || LOCAL_SHADOWS
  ShadowMap map = load_shadow_map(light.index);
  if (map.kind != MAP_NONE && matters) {
#    if EVEN_SHADOW_NOISE
    /* A ramp after Shader to RGB would turn noise from pixel to pixel into a ragged edge. */
    vec2 noise = sample_noise(vec2(0.5), light.index);
#    else
    vec2 noise = sample_noise(gl_FragCoord.xy, light.index);
#    endif
    Receiver receiver = make_receiver(map, light, position, true_normal, normal, noise.x);
#    if TRACED_SHADOWS
    return traced_visibility(light, position, true_normal, noise);
#    else
#      if SHADOW_FILTER == FILTER_HARD
    float lit = float(occluder_distance(receiver, occluder_toward(map, receiver.point)) <= 0.0);
#      elif SHADOW_FILTER == FILTER_PCF
    float lit = filter_shadow(map, light, receiver, 0.0, shadows.softness, noise);
#      else
    float lit = soft_shadow(map, light, receiver, position, noise);
#      endif
    return lit * shadow_tint(map, light, receiver, lit > 0.0 && SHADOW_FILTER == FILTER_PCSS ? shadows.tint_taps : 1, noise);
#    endif
  }
#  endif
  return vec3(1.0);
}
#endif
