/* The longest vector in each tile of `source`. */

#include "lib/math.glsl"

void main()
{
  ivec2 low = ivec2(gl_FragCoord.xy) * params.tile;
  ivec2 high = min(low + params.tile, textureSize(source, 0));
  vec2 longest = vec2(0.0);
  for (int y = low.y; y < high.y; y++) {
    for (int x = low.x; x < high.x; x++) {
      vec2 v = texelFetch(source, ivec2(x, y), 0).xy;
      longest = length_squared(v) > length_squared(longest) ? v : longest;
    }
  }
  result = vec4(longest, 0.0, 0.0);
}
