/* The nearest and farthest surface in each tile. */
#include "gbuffer/depth.glsl"

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * params.tile_size, last = min(first + params.tile_size, ivec2(view.size));
  vec2 range = vec2(BACKGROUND_DEPTH, -BACKGROUND_DEPTH);
  for (int y = first.y; y < last.y; y++) {
    for (int x = first.x; x < last.x; x++) {
      float depth = depth_at(ivec2(x, y));
      range = is_background(depth) ? range : vec2(min(range.x, depth), max(range.y, depth));
    }
  }
  depth_range = range.xyxy;
}
