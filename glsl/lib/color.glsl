/* Colour encodings. */

/* The sRGB curve, continued along its straight part below 0 and along its power above 1. */
vec3 srgb_from_linear(vec3 c)
{
  vec3 curved = 1.055 * pow(max(c, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
  return mix(curved, c * 12.92, lessThan(c, vec3(0.0031308)));
}

vec3 linear_from_srgb(vec3 c)
{
  vec3 curved = pow((max(c, 0.04045) + 0.055) / 1.055, vec3(2.4));
  return mix(curved, c / 12.92, lessThan(c, vec3(0.04045)));
}

/* A power that is mirrored below 0. The floor keeps pow() defined. */
vec3 signed_power(vec3 c, vec3 exponent) { return sign(c) * pow(max(abs(c), 1e-20), exponent); }

vec3 transformed(mat4 matrix, vec3 c) { return (matrix * vec4(c, 0.0)).rgb; }
