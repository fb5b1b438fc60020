/* How much light the volumes let through on its way to a point. */
#include "media/regions.glsl"

const float OPAQUE_DEPTH = 12.0; /* An optical depth that leaves under a hundred thousandth. */

vec3 volume_transmittance(vec3 position, vec3 direction, float reach, int max_steps)
{
  vec3 optical_depth = vec3(0.0);
  for (int region = 0; region < attenuation.count; region++) {
    RegionRay ray = region_ray(region, position, direction, reach);
    int steps = ray.span > 0.0 ? min(region_steps(region), max_steps) : 0;
    float near = ray.enters;
    for (int i = 0; i < steps && min_of(optical_depth) < OPAQUE_DEPTH; i++) {
      float far = step_end(ray, i, steps);
      optical_depth += region_texel(attenuation_grid, region, ray.start + ray.heading * mix(near, far, view.sample_offset.y)).rgb * (far - near);
      near = far;
    }
  }
  return exp(-optical_depth);
}

vec3 volume_transmittance(vec3 position, vec3 direction, float reach) { return volume_transmittance(position, direction, reach, 64); }
