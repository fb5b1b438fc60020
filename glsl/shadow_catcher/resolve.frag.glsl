/* The Shadow Catcher pass, or an image with the shadows in it. */
#include "shadow_catcher/ratio.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 with_objects = around(lit, pixel), without = around(alone, pixel);
  vec3 ratio = caught_ratio(with_objects, without.rgb);
  float share = with_objects.a / max(with_objects.a + without.a, 1e-9); /* Of the catchers and the background. */
#if IS_PASS
  result = vec4(mix(vec3(1.0), ratio, share), 1.0);
#else
  /* Alpha can only darken, and has no colour. */
  vec4 objects = texelFetch(image, pixel, 0);
  float left = clamp01(1.0 - objects.a), shadow = clamp01(1.0 - mean_of(ratio));
#  if OPAQUE_FILM
  left *= float(with_objects.a > 0.0);
  result = objects + left * vec4(around(behind, pixel).rgb / max(with_objects.a, 1e-9) * (1.0 - shadow), 1.0);
#  else
  result = objects + vec4(0.0, 0.0, 0.0, left * shadow * share);
#  endif
#endif
}
