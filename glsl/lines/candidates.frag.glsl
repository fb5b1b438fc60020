/* Keeps the pixels that may have an edge: a quick test that edges.frag.glsl's cannot be true without. */
#include "lines/kinds.glsl"

bool may_have_edge(ivec2 pixel, ivec2 next)
{
  float depth = depth_at(pixel), next_depth = depth_at(next);
  bool differs = instance_at(pixel) != instance_at(next) || changes_island(pixel, next);
#if !ONLY_BOUNDARIES
  differs = differs || material_at(pixel) != material_at(next) || exceeds_slope(nearness_of(depth), nearness_of(next_depth), 0.0);
  differs = differs || distance(crease_normal_at(pixel), crease_normal_at(next)) > lines.least_turn;
#endif
  return is_background(depth) || is_background(next_depth) ? depth != next_depth : differs;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool may = may_have_edge(pixel, on_screen(pixel + ivec2(1, 0))) || may_have_edge(pixel, on_screen(pixel + ivec2(0, 1)));
  if (!may) {
    discard;
  }
}
