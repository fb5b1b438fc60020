/* Every effect that needs no blur, in one pass. "stages" is written by render/post/develop.py and gives
 * read_image(uv), expose(color, uv) and finish(color). */

#include "lib/color.glsl"
#include "lib/math.glsl"
#include "stages"

void main()
{
  vec4 pixel = read_image(screen_uv);
#ifdef TRANSPARENT
  /* Curves apply to what covers the pixel, not to its premultiplied colour. Glow also falls on the uncovered rest,
   * where lifted blacks must not. */
  bool is_covered = pixel.a > 1e-5;
  vec3 covered = finish(expose(is_covered ? pixel.rgb / pixel.a : vec3(0.0), screen_uv));
  vec3 clear = finish(expose(is_covered ? vec3(0.0) : pixel.rgb, screen_uv)) - finish(vec3(0.0));
  result = vec4(covered * pixel.a + max(clear, 0.0) * clamp01(1.0 - pixel.a), pixel.a);
#else
  result = vec4(finish(expose(pixel.rgb, screen_uv)), pixel.a);
#endif
  result = clamp(result, -params.largest, params.largest);
}
