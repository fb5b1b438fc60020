/* Numbers from 0 to 1 that spread evenly over neighbouring pixels and over a pixel's samples. Needs `view`. */
#include "lib/math.glsl"

/* Jimenez 2014, "Next Generation Post Processing in Call of Duty: Advanced Warfare". */
float gradient_noise(vec2 pixel) { return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715)))); }

/* Roberts 2018, "The Unreasonable Effectiveness of Quasirandom Sequences". */
const vec2 PLASTIC_STEP = vec2(0.7548776662, 0.5698402910);
const float GOLDEN_STEP = 0.6180339887;

/* Each `stream` gives another pattern. */
vec2 sample_noise(vec2 pixel, int stream)
{
  vec2 at = floor(pixel) + vec2(37.0, 17.0) * float(stream & 63);
  return fract(vec2(gradient_noise(at), dot(at, PLASTIC_STEP)) + view.sample_offset);
}
