/* Where the image shows each point of the atlas: wobbled() inverted, by iterating to its fixed point. */
#include "lines/pen.glsl"

void main()
{
  vec2 target = texelFetch(points, ivec2(gl_FragCoord.xy), 0).xy, at = target;
  for (int i = 0; i < 4; i++) {
    at += target - wobbled(at);
  }
  shown = vec4(at, 0.0, 0.0);
}
