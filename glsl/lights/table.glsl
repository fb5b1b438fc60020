/* The table `lights` (render/lights/table.py), and the light that each one sends to a point. */
#include "lib/noise.glsl"
#include "lib/packing.glsl"
#include "lib/view.glsl"
#if ATTENUATION
#  include "media/attenuation.glsl"
#endif

#define LIGHT_SUN 0
#define LIGHT_SPHERE 1
#define LIGHT_SOFT_SPHERE 2 /* Blender's soft falloff: a disk that faces the receiver. */
#define LIGHT_RECTANGLE 3
#define LIGHT_ELLIPSE 4

struct Light {
  int index;
  int shape;
  vec3 position;
  vec3 intensity; /* Along its axis. For a sun, irradiance. */
  float range;
  mat3 axes; /* It shines along -Z. */
  vec2 half_size; /* For a sun, the tangent of its angular radius. */
  vec4 cone; /* Spot: cosine of the edge, 1 / blend width, and 1 / scale in X and Y. Area: tan(spread / 2), its norm. */
  vec2 factors; /* Diffuse and specular. */
  int receivers; /* Light linking: the bit of its set, or 0. */
  int pattern; /* Its layer in `light_patterns`, or -1. */
};

vec4 light_texel(int index, int column) { return texelFetch(lights, ivec2(column, index), 0); }

Light load_light(int index)
{
  vec4 place = light_texel(index, 0), power = light_texel(index, 1), x = light_texel(index, 2), z = light_texel(index, 3);
  vec4 details = light_texel(index, 5);
  return make_Light(index, int(place.w), place.xyz - view.origin, power.rgb, power.w, mat3(x.xyz, cross(z.xyz, x.xyz), z.xyz),
               vec2(x.w, z.w), light_texel(index, 4), details.xy, int(details.z), int(details.w));
}

bool is_sun(Light light) { return SUN_LIGHTS != 0 && light.shape == LIGHT_SUN; }
bool is_area(Light light) { return AREA_LIGHTS != 0 && light.shape >= LIGHT_RECTANGLE; }

/* Maps the unit disk evenly onto the light's outline, scaled to -1..1. */
vec2 on_outline(Light light, vec2 disk)
{
  if (light.shape != LIGHT_RECTANGLE) {
    return disk;
  }
  /* The inverse of Shirley and Chiu 1997, "A Low Distortion Map Between Disk and Square", with a fitted arctangent. */
  vec2 size = abs(disk);
  float ratio = min(size.x, size.y) / max(max_of(size), 1e-9), side = ratio * (1.0 + 0.3476 * (1.0 - ratio));
  return sign(disk) * length(disk) * (size.x > size.y ? vec2(1.0, side) : vec2(side, 1.0));
}

/* Light from one source, as if from a disk. */
struct Incident {
  vec3 direction;
  vec3 irradiance; /* On a surface that faces it. */
  float spread; /* The sine of its angular radius. */
  vec3 radiance; /* Of an area light's surface, before `tint`. */
  vec3 tint;
};

/* `toward` is the direction to the light, in the light's axes. */
float spot_mask(Light light, vec3 toward)
{
  float cosine = normalize(vec3(toward.xy * light.cone.zw, toward.z)).z;
  return smoothstep(0.0, 1.0, (cosine - light.cone.x) * light.cone.y);
}

#if LIGHT_PATTERNS
/* A light's node tree, baked by render/lights/table.py. Alpha is the exponent of its falloff. */
vec3 pattern_at(Light light, vec2 uv, float distance_to)
{
  vec4 texel = textureLod(light_patterns, vec3(uv, float(light.pattern)), 0.0);
  return light.pattern < 0 ? vec3(1.0) : texel.rgb * pow(distance_to, texel.a);
}

/* Directions map to the octahedron's square, with a spot's cone widened to fill the upper half. */
vec2 pattern_uv(Light light, vec3 toward)
{
  float widening = light.cone.x > 0.1 ? light.cone.x * inversesqrt(1.0 - square(light.cone.x)) : 1.0;
  return octahedral_from(vec3(toward.xy * widening, toward.z)) * 0.5 + 0.5;
}
#endif

#if UNEVEN_AREA_LIGHTS
/* What spread and a node tree leave of the light from one point of an area light. Both are in the light's axes. */
vec3 area_tint_at(Light light, vec2 at, vec3 receiver)
{
  float within_spread = max(light.cone.x - length(at - receiver.xy) / abs(receiver.z), 0.0) * light.cone.y;
  vec3 tint = vec3(light.cone.y > 0.0 ? within_spread : 1.0);
#  if LIGHT_PATTERNS
  tint *= pattern_at(light, at / light.half_size * 0.5 + 0.5, distance(vec3(at, 0.0), receiver));
#  endif
  return tint;
}

/* The same, averaged over the light's surface as the receiver sees it. */
vec3 area_tint(Light light, vec3 receiver)
{
  vec3 sum = vec3(0.0);
  float total = 1e-30;
  /* Only the part of the light within the spread's reach matters. */
  float reach = abs(receiver.z) * light.cone.x;
  vec2 low = max(receiver.xy - reach, -light.half_size), high = max(min(receiver.xy + reach, light.half_size), low);
  vec2 fraction = (high - low) / (2.0 * light.half_size);
  int count = lighting.area_taps;
  for (int i = 0; i < count; i++) {
    vec2 cell = vec2((float(i) + view.sample_offset.x) / float(count), fract(float(i) * GOLDEN_STEP + view.sample_offset.y));
    vec2 at = mix(low, high, cell), everywhere = (cell * 2.0 - 1.0) * light.half_size;
    float distance2 = length_squared(vec3(at, 0.0) - receiver);
    float inside = float(light.shape == LIGHT_RECTANGLE || length_squared(at / light.half_size) < 1.0);
    sum += area_tint_at(light, at, receiver) * inside * fraction.x * fraction.y / square(distance2);
    inside = float(light.shape == LIGHT_RECTANGLE || length_squared(cell * 2.0 - 1.0) < 1.0);
    total += inside / square(length_squared(vec3(everywhere, 0.0) - receiver));
  }
  return light.cone.y > 0.0 || light.pattern >= 0 ? sum / total : vec3(1.0);
}
#endif

/* What light linking, fog and its range leave of a light's intensity. */
vec3 intensity_at(Light light, vec3 position, int light_sets)
{
  vec3 intensity = light.intensity;
#if LIGHT_LINKING
  intensity *= float(light.receivers == 0 || (light.receivers & light_sets) != 0);
#endif
#if ATTENUATION
  vec3 way = is_sun(light) ? light.axes[2] * 1e15 : light.position - position;
  intensity *= volume_transmittance(position, normalize_or(way, light.axes[2]), length(way));
#endif
  /* Karis 2013, "Real Shading in Unreal Engine 4": a window that reaches zero at the range, here a steeper one. */
  float window = square(clamp01(1.0 - square(square(length_squared(light.position - position) / square(light.range)))));
  return is_sun(light) ? intensity : intensity * window;
}

Incident incident_light(Light light, vec3 position, int light_sets)
{
  vec3 intensity = intensity_at(light, position, light_sets);
  if (is_sun(light)) {
#if LIGHT_PATTERNS
    intensity *= pattern_at(light, vec2(0.5), 1.0);
#endif
    return make_Incident(light.axes[2], intensity, light.half_size.x * inversesqrt(1.0 + square(light.half_size.x)), vec3(0.0), vec3(1.0));
  }
  vec3 offset = light.position - position;
  float distance2 = max(length_squared(offset), 1e-12), radius2 = light.half_size.x * light.half_size.y;
  vec3 direction = offset * inversesqrt(distance2), local = direction * light.axes;

  if (is_area(light)) {
    float area = radius2 * (light.shape == LIGHT_RECTANGLE ? 4.0 : PI);
    vec3 tint = vec3(1.0);
#if UNEVEN_AREA_LIGHTS
    tint = area_tint(light, -offset * light.axes);
#endif
    intensity *= step(0.0, local.z);
    float softened = distance2 + area / PI;
    return make_Incident(direction, intensity * tint * local.z / softened, sqrt(area / PI / softened), intensity / area, tint);
  }

  float softened = light.shape == LIGHT_SOFT_SPHERE ? distance2 + radius2 : max(distance2, radius2);
  float spread = sqrt(radius2 / softened);
#if SPOT_LIGHTS
  /* Each part of the bulb throws its own cone, which softens the edge. */
  vec3 sideways = vec3(0.7071 * spread * unit_circle(TAU * view.sample_offset.x), 0.0), other = vec3(-sideways.y, sideways.xz);
  float mask = spot_mask(light, local + sideways) + spot_mask(light, local - sideways);
  intensity *= 0.25 * (mask + spot_mask(light, local + other) + spot_mask(light, local - other));
#endif
#if LIGHT_PATTERNS
  intensity *= pattern_at(light, pattern_uv(light, local), sqrt(distance2));
#endif
  return make_Incident(direction, intensity / softened, spread, vec3(0.0), vec3(1.0));
}

/* The mean cosine over a round light that the horizon may cut. */
float cosine_over_disk(float cosine, float spread)
{
  return cosine >= spread ? cosine : square(max(cosine + spread, 0.0)) / (4.0 * spread + 1e-9);
}
