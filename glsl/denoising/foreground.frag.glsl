/* A pixel on an outline, without the background's share. That has no albedo, and would be taken for very bright light. */
#include "denoising/guides.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 background = vec4(0.0);
  for (int y = -params.radius; y <= params.radius; y++) {
    for (int x = -params.radius; x <= params.radius; x++) {
      ivec2 other = within_image(pixel + ivec2(x, y));
      bool is_bare = texelFetch(guide_normal, other, 0).a + max_of(texelFetch(guide_albedo, other, 0).rgb) <= 0.0;
      background += vec4(finite(texelFetch(noisy, other, 0).rgb), 1.0) * float(is_bare) * exp2(-float(x * x + y * y));
    }
  }
  float share = clamp01(1.0 - texelFetch(guide_normal, pixel, 0).a);
  foreground = vec4(max(finite(texelFetch(noisy, pixel, 0).rgb) - share * background.rgb / max(background.a, 1e-6), 0.0), 1.0);
}
