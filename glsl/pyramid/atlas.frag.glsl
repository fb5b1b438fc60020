/* Lays out all levels for lib/pyramid.glsl. The gaps get zeros: filtering reads them, with a weight that NaN would
 * survive. */
#include "pyramid/halved.glsl"

void main()
{
  vec2 size = vec2(textureSize(level0, 0)), at = gl_FragCoord.xy;
  int level = 0;
  while (level < params.levels && (level == 0 ? at.x > size.x : at.y > size.y)) {
    at -= level == 0 ? vec2(size.x, 0.0) : vec2(0.0, size.y);
    size = ceil(size / 2.0);
    level++;
  }
  level = all(lessThan(at, size)) ? level : -1;
  vec2 uv = at / size;
  color = halved(level0, uv, level < 2 ? level : -1) + halved(level2, uv, level < 4 ? level - 2 : -1) + halved(level4, uv, level - 4);
}
