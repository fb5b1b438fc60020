/* Keeps the denoised ratio within the noisy ones nearby, so that where nothing is caught it stays exactly 1. */
#include "shadow_catcher/ratio.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 low = vec3(1e20), high = vec3(0.0);
  for (int i = 0; i < 49; i++) {
    vec3 near = texelFetch(lit, neighbour(pixel, i, 3), 0).rgb;
    low = min(low, near);
    high = max(high, near);
  }
  result = vec4(clamp(texelFetch(cleaned, pixel, 0).rgb, low, high), 1.0) * texelFetch(lit, pixel, 0).a;
}
