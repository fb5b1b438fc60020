/* The sources of light: how a point is drawn on each, and what a ray finds of them by chance. The two share a source's
 * light by the densities here, which need only agree with each other.
 * render/path_tracing/ makes the tables: `lamp_list`, `emitter_list`, `sky_cells`. */
#include "bvh/traverse.glsl"
#include "path_tracing/bsdf.glsl"
#include "path_tracing/portals.glsl"
#include "sky/light.glsl"

/* A drawn point is the best of several, so it is worth more than its own density says. */
const float EMITTER_WORTH = 4.0;

struct LightSample {
  Incident incident; /* Its irradiance is already divided by the odds of drawing it. */
  vec3 target; /* The direction of its shadow ray. */
  float reach; /* 0 if it casts no shadow. */
  float density; /* Over directions; 0 if no ray can find it. */
  vec2 factors; /* Diffuse and specular. */
  int blockers;
};

LightSample sample_toward(vec3 direction, vec3 irradiance, float reach, float density)
{
  return make_LightSample(point_source(direction, irradiance), direction, reach, density, vec2(1.0), 0);
}

/* Lamps */

/* Its index in `lights`, whether rays can find it, whether it casts a shadow, and the set of what blocks it. */
ivec4 listed_lamp(int row) { return ivec4(entry_texel(lamp_list, 3, row, 2)); }

float area_of(Light light) { return light.half_size.x * light.half_size.y * (light.shape == LIGHT_RECTANGLE ? 4.0 : PI); }

/* The radiance that one point of an area light sends to `position`. */
vec3 area_radiance(Light light, vec2 at, vec3 position, int light_sets)
{
  vec3 radiance = intensity_at(light, position, light_sets) / area_of(light);
#if UNEVEN_AREA_LIGHTS
  radiance *= area_tint_at(light, at, (position - light.position) * light.axes);
#endif
  return radiance;
}

/* The part of an area light that its spread lets reach a receiver, as two corners. */
vec4 area_within_spread(Light light, vec3 receiver)
{
  float reach = abs(receiver.z) * light.cone.x;
  vec2 low = max(receiver.xy - reach, -light.half_size);
  return vec4(low, max(min(receiver.xy + reach, light.half_size), low));
}

float area_density(vec4 part, vec3 offset)
{
  float distance2 = length_squared(offset);
  return distance2 * sqrt(distance2) / max((part.z - part.x) * (part.w - part.y) * abs(offset.z), 1e-20);
}

bool is_on_area(Light light, vec2 at)
{
  vec2 share = abs(at) / light.half_size;
  return (light.shape == LIGHT_RECTANGLE ? max_of(share) : length_squared(share)) <= 1.0;
}

LightSample sample_lamp(int row, vec3 position, int light_sets, vec2 random)
{
  ivec4 listed = listed_lamp(row);
  Light light = load_light(listed.x);
  LightSample drawn = make_LightSample(incident_light(light, position, light_sets), vec3(0.0), 0.0, 0.0, light.factors, listed.w);
  /* Any other lamp is lit as a disk, without noise. Only its shadow needs a point on it. */
  mat3 axes = is_area(light) ? light.axes : basis_around(drawn.incident.direction);
  vec2 at = (light.shape == LIGHT_RECTANGLE ? 2.0 * random - 1.0 : sqrt(random.y) * unit_circle(TAU * random.x)) * light.half_size;
#if AREA_LIGHTS
  if (listed.y != 0) {
    vec3 receiver = (position - light.position) * light.axes;
    vec4 part = area_within_spread(light, receiver);
    at = mix(part.xy, part.zw, random);
    vec3 offset = vec3(at, 0.0) - receiver;
    drawn.density = area_density(part, offset);
    vec3 radiance = receiver.z < 0.0 && is_on_area(light, at) ? area_radiance(light, at, position, light_sets) : vec3(0.0);
    drawn.incident = point_source(normalize(light.axes * offset), radiance / drawn.density);
  }
#endif
  vec3 way = (is_sun(light) ? light.axes[2] : light.position - position) + axes * vec3(at, 0.0);
  float reach = length(way);
  drawn.target = way / max(reach, 1e-20);
  /* A sphere's light starts on its surface, so what is inside of it casts no shadow. */
  reach -= light.shape == LIGHT_SPHERE ? sqrt(max(square(light.half_size.x) - length_squared(at), 0.0)) : 0.0;
  drawn.reach = listed.z == 0 ? 0.0 : (is_sun(light) ? UNLIMITED_REACH : reach * 0.9999);
  return drawn;
}

#if LAMP_TREE
float lamp_importance(int node, vec3 position)
{
  vec4 centre = entry_texel(lamp_list, 3, node, 0);
  vec2 sizes = entry_texel(lamp_list, 3, node, 1).xy; /* The radius of its lamps, and that of their light. */
  float distance2 = length_squared(centre.xyz - view.origin - position);
  return distance2 < square(sizes.y) ? centre.w / max(distance2, square(sizes.x) + 1e-12) : 0.0;
}

/* Conty Estevez and Kulla 2018, "Importance Sampling of Many Lights with Adaptive Tree Splitting". */
int descend_lamp_tree(vec3 position, float random, out float odds)
{
  int node = 1;
  odds = 1.0;
  for (int level = 0; level < sources.tree_depth; level++) {
    float left = lamp_importance(2 * node, position), share = left / max(left + lamp_importance(2 * node + 1, position), 1e-30);
    bool goes_left = random < share;
    random = goes_left ? random / share : (random - share) / max(1.0 - share, 1e-9);
    odds *= goes_left ? share : 1.0 - share;
    node = 2 * node + int(!goes_left);
  }
  return node;
}
#endif

/* A round lamp's radiance in a direction, spread over `blur` radians more. */
vec3 disk_radiance(Incident incident, vec3 direction, float blur)
{
  float width2 = square(incident.spread) + square(blur), away2 = length_squared(cross(direction, incident.direction));
  float sharp = float(away2 < width2), soft = 2.0 * exp(-2.0 * away2 / max(width2, 1e-12));
  float profile = dot(direction, incident.direction) > 0.0 && width2 > 1e-10 ? mix(sharp, soft, square(blur) / width2) : 0.0;
  return incident.irradiance * profile / max(PI * width2, 1e-10);
}

/* Emissive meshes */

#if HAS_EMITTERS
float emitter_density(vec3 emission, float distance2, float cosine) { return luminance(emission) / sources.emitter_power * distance2 / max(abs(cosine), 1e-6); }

/* `facing` is how likely the side that faces the receiver is to be an outside. */
LightSample sample_emitter(vec3 position, float choice, vec2 random, out float facing)
{
  int row = min(int(choice * float(sources.emitter_count)), sources.emitter_count - 1);
  vec4 corner = entry_texel(emitter_list, 4, row, 0), side = entry_texel(emitter_list, 4, row, 1), other = entry_texel(emitter_list, 4, row, 2);
  vec3 details = entry_texel(emitter_list, 4, row, 3).xyz; /* 1 or -1 if only its front or its back emits; its factors. */
  /* Heitz 2019, "A Low-Distortion Map Between Triangle and Square". */
  random = random.y > random.x ? vec2(0.5 * random.x, random.y - 0.5 * random.x) : vec2(random.x - 0.5 * random.y, 0.5 * random.y);
  vec3 offset = corner.xyz + random.x * side.xyz + random.y * other.xyz - (position + (view.origin - bvh.anchor));
  vec3 emission = vec3(corner.w, side.w, other.w);
  float distance2 = max(length_squared(offset), 1e-20), reach = sqrt(distance2);
  vec3 direction = offset / reach;
  float cosine = -dot(direction, normalize(cross(normalize(side.xyz), other.xyz))), density = emitter_density(emission, distance2, cosine);
  facing = cosine > 0.0 || details.x != 0.0 ? 1.0 : 0.2;
  LightSample drawn = sample_toward(direction, cosine * details.x >= 0.0 ? emission / density : vec3(0.0), reach * 0.998, EMITTER_WORTH * density);
  drawn.factors = details.yz;
  return drawn;
}
#endif

/* The world */

/* An even sky is drawn as a diffuse surface would draw it: `lobe` is its normal, and the share of its front. */
float sky_density_toward(vec3 position, vec4 lobe, vec3 direction)
{
#if PLAIN_SKY
  float cosine = dot(lobe.xyz, direction), density = cosine * (cosine > 0.0 ? lobe.w : lobe.w - 1.0) / PI;
#else
  vec2 uv = vec2(atan(direction.y, direction.x + 1e-20) / TAU, 0.5 * direction.z) + 0.5;
  ivec2 cell = clamp(ivec2(uv * vec2(sources.sky_size)), ivec2(0), sources.sky_size - 1);
  float density = entry_texel(sky_cells, 1, sources.sky_count + cell.y * sources.sky_size.x + cell.x, 0).x;
#endif
#if HAS_PORTALS || HAS_OPENINGS
  density = mix(density, portal_density(position, direction), PORTAL_SHARE);
#endif
  return density;
}

/* `odds` is how likely the direction is to reach the sky. */
LightSample sample_sky(vec3 position, vec4 lobe, float choice, vec2 random, out float odds)
{
#if HAS_PORTALS || HAS_OPENINGS
  vec3 through_portal = toward_portal(position, choice / PORTAL_SHARE, random);
  bool takes_portal = choice < PORTAL_SHARE;
  choice = clamp01((choice - PORTAL_SHARE) / (1.0 - PORTAL_SHARE));
#endif
#if PLAIN_SKY
  vec3 direction = cosine_direction(choice < lobe.w ? lobe.xyz : -lobe.xyz, random);
#else
  /* `sky_cells` lists cells, and then has each one's density. They are even in longitude and in height. */
  int cell = int(entry_texel(sky_cells, 1, min(int(choice * float(sources.sky_count)), sources.sky_count - 1), 0).x);
  vec2 uv = (vec2(cell % sources.sky_size.x, cell / sources.sky_size.x) + mix(vec2(0.001), vec2(0.999), random)) / vec2(sources.sky_size) - 0.5;
  vec3 direction = vec3(sqrt(clamp01(1.0 - 4.0 * uv.y * uv.y)) * unit_circle(TAU * uv.x), 2.0 * uv.y);
#endif
#if HAS_PORTALS || HAS_OPENINGS
  direction = takes_portal ? through_portal : direction;
#endif
  float density = max(sky_density_toward(position, lobe, direction), 1e-6), is_drawn = length_squared(direction);
  odds = 1.0;
#if HAS_PORTALS || HAS_OPENINGS
  odds = 0.03 + square(PORTAL_SHARE * portal_density(position, direction) / density);
#endif
  direction = is_drawn > 0.0 ? direction : lobe.xyz;
  return sample_toward(direction, is_drawn > 0.0 ? sky_radiance(direction, 0.0) / density : vec3(0.0), UNLIMITED_REACH, sources.sky_worth * density);
}

vec4 sky_lobe_of(Surface surface)
{
  float behind = mean_of(surface.translucency);
  return vec4(surface.normal, behind > 0.0 ? clamp(1.0 - behind / (behind + mean_of(surface.diffuse)), 0.1, 0.9) : 1.0);
}
