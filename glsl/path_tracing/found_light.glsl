/* The light that a ray from a surface finds by chance: its share of what next event estimation also looks for. */
#include "bvh/transmittance.glsl"
#include "path_tracing/sources.glsl"

struct PathRay {
  vec3 origin;
  vec3 direction;
  bool is_glossy;
  /* Of the last surface that scattered it: */
  vec3 source;
  float density; /* Of such rays; negative if that surface drew no light sample that could come this way. */
  float sky_density; /* Of its sky samples; 0 if it drew none. */
  int light_sets;
  /* Of the glass that it has passed since: */
  vec3 unbent;
  int crossings;
  float roughness;
};

PathRay scattered_ray(vec3 origin, vec3 direction, bool is_glossy, float density, int light_sets)
{
  return make_PathRay(origin, direction, is_glossy, origin, density, 0.0, light_sets, direction, 0, 0.0);
}

/* Shadow rays stand for the light that glass has hardly bent. The rest is a caustic, which only this ray can find. */
float found_share(PathRay ray, float light_density)
{
  return ray.density < 0.0 ? 1.0 : mix(1.0, mis_weight(ray.density, light_density), straightness(ray.unbent, ray.direction, ray.crossings));
}

/* Lamps are not solid: a ray takes the light of all that lie before `reach`. */
vec3 found_lamps(PathRay ray, float reach)
{
  vec3 sum = vec3(0.0);
#if AREA_LIGHTS || BAKED_TRANSMISSION
  int count = ray.density < 0.0 ? sources.visible_lamps : sources.found_lamps;
  for (int i = 0; i < count; i++) {
    ivec4 listed = listed_lamp(sources.first_visible + i);
    Light light = load_light(listed.x);
    vec3 radiance = vec3(0.0);
#  if AREA_LIGHTS
    vec3 origin = (ray.origin - light.position) * light.axes, heading = ray.direction * light.axes;
    float along = -origin.z / heading.z;
    vec2 at = origin.xy + heading.xy * along;
    if (is_area(light) && origin.z < 0.0 && heading.z > 0.0 && along < reach && is_on_area(light, at)) {
      vec3 receiver = (ray.source - light.position) * light.axes;
      radiance = area_radiance(light, at, ray.origin, ray.light_sets) * found_share(ray, area_density(area_within_spread(light, receiver), vec3(at, 0.0) - receiver));
    }
#  endif
#  if BAKED_TRANSMISSION
    if (!is_area(light) && (is_sun(light) ? reach >= UNLIMITED_REACH : dot(light.position - ray.origin, ray.direction) - light.half_size.x < reach)) {
      radiance = disk_radiance(incident_light(light, ray.origin, ray.light_sets), ray.direction, 0.5 * square(ray.roughness));
    }
#  endif
    sum += radiance * (ray.is_glossy ? light.factors.y : light.factors.x);
    BREAK_IF(i + 1 >= count);
  }
#endif
  return sum;
}

vec3 found_sky(PathRay ray) { return sky_radiance(ray.direction, 0.0) * found_share(ray, ray.sky_density); }

vec3 found_emission(PathRay ray, Surface surface, vec3 position)
{
#if HAS_EMITTERS
  float density = emitter_density(surface.emission, length_squared(position - ray.source), dot(surface.true_normal, ray.direction));
  return surface.emission * found_share(ray, EMITTER_WORTH * density);
#else
  return surface.emission;
#endif
}
