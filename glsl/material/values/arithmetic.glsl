/* Arithmetic that gives a number, as Blender's does, where GLSL leaves the result undefined. */

float divide_or_zero(float a, float b) { return b != 0.0 ? a / b : 0.0; }
vec3 divide_or_zero(vec3 a, vec3 b) { return mix(a / b, vec3(0.0), equal(b, vec3(0.0))); }

/* A negative base has a real power only for a whole exponent. */
float real_power(float base, float exponent)
{
  float sign_of_result = base > 0.0 ? 1.0 : fract(exponent) != 0.0 ? 0.0 : 1.0 - 4.0 * fract(exponent * 0.5);
  return exponent == 0.0 ? 1.0 : base == 0.0 || sign_of_result == 0.0 ? 0.0 : sign_of_result * pow(abs(base), exponent);
}

float logarithm(float x, float base) { return min(x, base) > 0.0 ? divide_or_zero(log2(x), log2(base)) : 0.0; }

/* It has the sign of `a`. */
float truncated_modulo(float a, float b) { return b != 0.0 ? a - b * trunc(a / b) : 0.0; }

float wrapped(float x, float high, float low)
{
  float period = high - low;
  return period != 0.0 ? x - period * floor((x - low) / period) : low;
}

float ping_pong(float x, float peak)
{
  return peak != 0.0 ? abs(peak * (2.0 * fract((x - peak) / (2.0 * peak)) - 1.0)) : 0.0;
}

/* Quilez's cubic smooth minimum. */
float smooth_minimum(float a, float b, float reach)
{
  float overlap = divide_or_zero(max(reach - abs(a - b), 0.0), reach);
  return min(a, b) - overlap * overlap * overlap * reach / 6.0;
}

float angle_of(float y, float x) { return x == 0.0 && y == 0.0 ? 0.0 : atan(y, x); }

float clamp_between(float x, float a, float b) { return clamp(x, min(a, b), max(a, b)); }

float smooth_ramp(float t) { return t * t * (3.0 - 2.0 * t); }
float smoother_ramp(float t) { return t * t * t * (10.0 + t * (6.0 * t - 15.0)); }
