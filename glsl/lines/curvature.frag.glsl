/* How far the surface turns across each edge, summed under a tent: above 0 where it is convex. */
#include "lines/kinds.glsl"

float turn_along(ivec2 pixel, int axis)
{
  ivec2 way = step_along(axis);
  vec3 sum = vec3(0.0);
  /* Each side stops at the end of its surface, and keeps the normal that it had there. */
  for (int side = -1; side <= 1; side += 2) {
    vec3 normal = smooth_normal_at(pixel);
    vec2 depths = vec2(depth_at(on_screen(pixel - way * side)), depth_at(pixel));
    bool is_joined = !is_background(depths.y);
    int taken = side < 0 ? 1 : 0;
    sum -= float(taken) * normal;
    ivec2 at = pixel;
    for (; taken < params.reach && is_joined; taken++) {
      at = on_screen(at + way * side);
      vec2 next = texelFetch(gbuffer_depth, at, 0).rg;
      is_joined = !is_background(next.x) && int(next.y) == instance_at(pixel) &&
                  !exceeds_slope(nearness_of(depths.y), nearness_of(next.x), nearness_of(depths.y) - nearness_of(depths.x));
      normal = is_joined ? smooth_normal_at(at) : normal;
      depths = vec2(depths.y, next.x);
      sum += float(side) * normal;
    }
    sum += float(side * (params.reach - taken)) * normal;
  }
  /* The surface's own direction along the row: that of the image, less its part along the normal as the eye sees it. */
  vec3 normal = smooth_normal_at(pixel), eye = toward_eye(position_of_pixel(pixel)), across = view_to_world(vec3(vec2(way), 0.0));
  vec3 tangent = across * dot(normal, eye) - eye * dot(normal, across);
  return length(sum) * sign(dot(sum, tangent)) / float(params.reach);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  turns = finite(vec4(turn_along(pixel, 0), turn_along(pixel, 1), 0.0, 0.0));
}
