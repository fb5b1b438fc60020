/* Marks contrast with the left and the lower neighbour. Reshetov 2009, "Morphological Antialiasing", with the local
 * contrast test of Jimenez et al. 2012, "SMAA". */
#include "lib/math.glsl"

vec4 perceived(ivec2 pixel)
{
  vec4 color = max(texelFetch(image, clamp(pixel, ivec2(0), textureSize(image, 0) - 1), 0), 0.0);
  return vec4(sqrt(color.rgb / (1.0 + color.rgb)), color.a);
}

float contrast(vec4 a, vec4 b) { return max(max_of(abs(a.rgb - b.rgb)), abs(a.a - b.a)); }

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 here = perceived(pixel), left = perceived(pixel - ivec2(1, 0)), below = perceived(pixel - ivec2(0, 1));
  vec2 own = vec2(contrast(here, left), contrast(here, below));
  vec2 after = vec2(contrast(here, perceived(pixel + ivec2(1, 0))), contrast(here, perceived(pixel + ivec2(0, 1))));
  vec2 before = vec2(contrast(left, perceived(pixel - ivec2(2, 0))), contrast(below, perceived(pixel - ivec2(0, 2))));
  float strongest = max_of(max(own, max(after, before)));
  edges = vec4(step(max(0.04, 0.5 * strongest), own), 0.0, 0.0);
}
