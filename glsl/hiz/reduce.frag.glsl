/* The nearest and the farthest surface in each block of 4 x 4 pixels. */
#include "gbuffer/depth.glsl"

void main()
{
  vec2 bounds = vec2(BACKGROUND_DEPTH, -BACKGROUND_DEPTH);
  for (int i = 0; i < 16; i++) {
    float depth = depth_at(min(ivec2(gl_FragCoord.xy) * 4 + ivec2(i & 3, i >> 2), ivec2(view.size) - 1));
    bounds = vec2(min(bounds.x, depth), is_background(depth) ? bounds.y : max(bounds.y, depth));
  }
  out_bounds = vec4(bounds, 0.0, 0.0);
}
