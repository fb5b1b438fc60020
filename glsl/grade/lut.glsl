/* A LUT file, between the encodings that it expects and gives. */

#include "lib/color.glsl"
#include "lib/color_table.glsl"

/* The values of LUT_INPUT and LUT_OUTPUT. */
#define ENCODING_SRGB 0
#define ENCODING_POWER 1
#define ENCODING_LOG 2

vec3 lut_encode(vec3 color)
{
#if LUT_INPUT == ENCODING_SRGB
  return srgb_from_linear(color);
#elif LUT_INPUT == ENCODING_POWER
  return signed_power(color, vec3(1.0 / lut.input_power));
#else
  vec3 stops = log2(max(transformed(lut.camera_from_rec709, color) + lut.log_offset, 1e-10));
  return through_curves(log_encoding, lut.log_count, (stops - lut.log_stops.x) / (lut.log_stops.y - lut.log_stops.x));
#endif
}

vec3 lut_decode(vec3 v)
{
#if LUT_OUTPUT == ENCODING_SRGB
  return linear_from_srgb(v);
#elif LUT_OUTPUT == ENCODING_POWER
  return signed_power(v, vec3(lut.output_power));
#else
  return transformed(lut.rec709_from_camera, through_curves(log_decoding, lut.log_count, v));
#endif
}

vec3 apply_lut(vec3 color)
{
  vec3 encoded = lut_encode(color);
  vec3 v = (encoded - lut.low) / (lut.high - lut.low);
#ifdef LUT_CURVES
  v = through_curves(lut_curves, lut.curve_count, v);
#endif
#ifdef LUT_CUBE
  v = tetrahedral(lut_cube, v);
#endif
  vec3 graded = lut_decode(v + max(encoded - lut.high, 0.0) * lut.keep_highlights);
  if (lut.strength == 1.0) {
    return graded;
  }
  /* Like a layer's opacity in an image editor. */
  return linear_from_srgb(mix(srgb_from_linear(color), srgb_from_linear(graded), lut.strength));
}
