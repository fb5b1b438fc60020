/* The volumes along any ray: for reflections, refractions and bounces. Bind it with volumes_along_rays(). */
#include "media/attenuation.glsl"
#include "volumes/directions.glsl"

#define MAX_REGIONS 6

/* Returns the light that they add before `reach`. `jitter` is from 0 to 1. */
vec3 volumes_along(vec3 origin, vec3 direction, float reach, bool is_glossy, int max_steps, float jitter, out vec3 transmittance)
{
  /* Each region is marched by itself. For the order among them, its light counts as coming from one point, and its
   * optical depth as even over the stretch in which it has any. */
  vec4 added_light[MAX_REGIONS];
  vec3 depths[MAX_REGIONS], total = vec3(0.0), sum = vec3(0.0);
  vec2 stretches[MAX_REGIONS];
  for (int region = 0; region < attenuation.count; region++) {
    RegionRay ray = region_ray(region, origin, direction, reach);
    bool is_seen = attenuation.regions[4 * region + int(is_glossy)].w > 0.0;
    int steps = reach > 0.0 && ray.span > 0.0 && is_seen ? min(2 * region_steps(region), max_steps) : 0;
    vec4 light = vec4(0.0);
    vec3 depth = vec3(0.0);
    vec2 stretch = vec2(steps > 0 ? ray.enters : 0.0);
    float near = ray.enters;
    for (int i = 0; i < steps && min_of(depth) < OPAQUE_DEPTH; i++) {
      float far = step_end(ray, i, steps), along = mix(near, far, jitter);
      vec3 at = ray.start + ray.heading * along, added_depth = region_texel(attenuation_grid, region, at).rgb * (far - near);
      vec4 source = region_texel(volume_source, region, at);
      vec3 added = source.rgb * lobe_toward(region_texel(volume_lobe, region, at).xyz / max(mean_of(source.rgb), 1e-9), -direction, 0.9);
      /* The source is coarse: the finer density gives it detail. */
      added *= (mean_of(added_depth) + 0.01) / (source.a * (far - near) + 0.01) * exp(-depth) * mean_transmittance(added_depth) * (far - near);
      light += vec4(added, along * mean_of(added));
      stretch = max_of(added_depth) > 0.0 ? vec2(stretch.x, far) : (max_of(depth) > 0.0 ? stretch : vec2(far));
      depth += added_depth;
      near = far;
    }
    added_light[region] = vec4(light.rgb, light.a / max(mean_of(light.rgb), 1e-20));
    depths[region] = depth;
    stretches[region] = stretch;
    total += depth;
  }
  for (int region = 0; region < attenuation.count; region++) {
    vec3 in_front = vec3(0.0);
    for (int other = 0; other < attenuation.count; other++) {
      float share = clamp01((added_light[region].a - stretches[other].x) / max(stretches[other].y - stretches[other].x, 1e-20));
      in_front += other == region ? vec3(0.0) : depths[other] * share;
    }
    sum += added_light[region].rgb * exp(-in_front);
  }
  transmittance = exp(-total);
  return sum;
}
