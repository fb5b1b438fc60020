/* Sends a diffuse ray from a point that the camera sees. `out_start` has 1 in W if there is such a point. `out_ray` is
 * the direction, and in W the distance to what it met, or minus the sky's luminance if it got out. */
#include "bvh/baked.glsl"
#include "bvh/ray.glsl"
#include "path_tracing/sampler.glsl"
#include "sky/light.glsl"

void main()
{
  start_sequence(ivec2(gl_FragCoord.xy), 0, 0, 0);
  vec3 origin = position_at(gl_FragCoord.xy / view.size, view.near), direction = -toward_eye(origin);
  out_start = out_ray = vec4(0.0);
  bool goes_on = true;
  for (int i = 0; i < params.rays; i++) {
    Hit hit = trace_ray(origin, direction, 0.0, goes_on ? UNLIMITED_REACH : 0.0, DIFFUSE_RAY, false);
    bool gets_out = hit.triangle < 0 || hit.may_pass;
    out_start = vec4(origin, goes_on);
    out_ray = vec4(direction, gets_out ? -luminance(sky_radiance(direction, 0.0)) : hit.distance);
    goes_on = goes_on && !gets_out;
    vec3 position = origin + direction * (goes_on ? hit.distance : 0.0), normal = normals_at(hit, direction).face;
    direction = cosine_direction(normal, next_random());
    origin = ray_origin_at(position, normal, direction).xyz;
  }
}
