/* The longest vector that reaches each tile from those around it: both ways along itself if DIRECTED, else in any
 * direction. McGuire et al. 2012, "A Reconstruction Filter for Plausible Motion Blur". */

#include "lib/math.glsl"

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  ivec2 low = max(here - params.reach, 0), high = min(here + params.reach + 1, textureSize(tiles, 0));
  vec2 longest = vec2(0.0);
  for (int y = low.y; y < high.y; y++) {
    for (int x = low.x; x < high.x; x++) {
      vec2 v = texelFetch(tiles, ivec2(x, y), 0).xy;
      vec2 offset = vec2(ivec2(x, y) - here);
      bool reaches = length(max(abs(offset) - 1.0, 0.0)) * float(params.tile) <= length(v) * params.margin;
#ifdef DIRECTED
      reaches = reaches && abs(offset.x * v.y - offset.y * v.x) <= 1.5 * length(v);
#endif
      longest = reaches && length_squared(v) > length_squared(longest) ? v : longest;
    }
  }
  result = vec4(longest, 0.0, 0.0);
}
