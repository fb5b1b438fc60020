/* Packs what the gather reads: half of each pixel's streak, and the logarithm of its depth. */

#include "lib/math.glsl"

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  vec2 arm = 0.5 * finite(texelFetch(velocity, here, 0)).xy;
  arm *= min(1.0, params.limit / max(length(arm), 1e-6));
  result = vec4(arm, log2(max(texelFetch(depth, here, 0).r, 1e-9)), 0.0);
}
