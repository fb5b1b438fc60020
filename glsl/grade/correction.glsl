/* Colour correction. White balance and split toning scale light; the rest works on sRGB values, as the eye judges. */

#include "lib/color.glsl"
#include "lib/math.glsl"

#define MIDDLE_GREY 0.4613561 /* 0.18, encoded. */

vec3 apply_correction(vec3 color)
{
  vec3 v = srgb_from_linear(transformed(correction.white_balance, color));
  v = correction.gain * (v + (correction.lift - 1.0) * (1.0 - v));
  /* The ceiling keeps a small gamma from overflowing. */
  v = min(signed_power(v, 1.0 / max(correction.gamma, 0.01)), 1e4);
  v = (v - MIDDLE_GREY) * correction.contrast + MIDDLE_GREY;
  float luma = luminance(v);
  v = mix(vec3(luma), v, correction.saturation);
  vec3 hue = mix(correction.shadows, correction.highlights, smoothstep(0.0, 1.0, luma + 0.5 * correction.balance));
  return linear_from_srgb(max(v, 0.0)) * hue;
}
