/* The Raycast node without a BVH: its ray steps through the depth buffer. */
#include "gbuffer/depth.glsl"
#include "lib/noise.glsl"

/* Toward the neighbour that is nearer in depth, which is more likely on the same surface. */
vec3 depth_slope(ivec2 pixel, ivec2 axis)
{
  ivec2 last = ivec2(view.size) - 1;
  vec3 centre = position_of_pixel(pixel);
  vec3 ahead = position_of_pixel(min(pixel + axis, last)) - centre, behind = centre - position_of_pixel(max(pixel - axis, ivec2(0)));
  return normalize_or(abs(depth_of(ahead)) < abs(depth_of(behind)) ? ahead : behind, normalize_or(ahead + behind, vec3(0.0)));
}

NodeHit screen_hit(vec3 origin, vec3 direction, float reach, bool is_local)
{
  const int STEPS = 32;
  const float THICKNESS = 4.0; /* In steps. The depth buffer does not tell it. */
  vec3 start = origin - view.origin;
  /* A ray that is much longer than the screen is wide would step over everything. */
  float speed = max(length(direction), 1e-20), widest = pixel_size_at(abs(depth_of(start))) * length(view.size);
  float stride = min(reach, widest / speed) / float(STEPS), noise = gradient_noise(gl_FragCoord.xy), along = 0.0;
  ivec2 pixel = ivec2(0);
  vec3 normal = vec3(0.0);
  bool is_hit = false;
  for (int i = 0; i < STEPS && !is_hit; i++) {
    along = stride * (float(i) + 0.5 + 0.5 * noise);
    vec3 position = start + direction * along;
    pixel = ivec2(floor(uv_of(position) * view.size));
    if (stride > 0.0 && depth_of(position) > view.near && is_on_screen(pixel) && (!is_local || instance_at(pixel) == object.index)) {
      float behind = depth_of(position) - depth_at(pixel), pixel_size = pixel_size_at(depth_of(position));
      if (behind > 0.0 && behind < THICKNESS * (stride * speed + pixel_size)) {
        normal = normalize_or(cross(depth_slope(pixel, ivec2(1, 0)), depth_slope(pixel, ivec2(0, 1))), -direction / speed);
        /* It must have come through that pixel's plane, from well outside of it. */
        float height = dot(start - position_of_pixel(pixel), normal), descent = -dot(direction, normal);
        is_hit = height > 0.5 * pixel_size && height < descent * min(along + stride, reach) && height > descent * (along - THICKNESS * stride);
        along = is_hit ? height / descent : along;
      }
    }
  }
  if (!is_hit) {
    return no_hit(reach);
  }
  return make_NodeHit(instance_at(pixel), along, origin + direction * along, normal);
}
