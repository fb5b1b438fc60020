/* Vectors and colours in 32 bits. */
#include "lib/math.glsl"

/* GLSL's packUnorm4x8 and packSnorm2x16, which Metal lacks. It has their inverses. */
uint pack_unorm4x8(vec4 value)
{
  uvec4 bytes = uvec4(clamp(value, vec4(0.0), vec4(1.0)) * 255.0 + 0.5);
  return bytes.x | bytes.y << 8u | bytes.z << 16u | bytes.w << 24u;
}

uint pack_snorm2x16(vec2 value)
{
  ivec2 steps = ivec2(round(clamp(value, vec2(-1.0), vec2(1.0)) * 32767.0));
  return uint(steps.x & 0xFFFF) | uint(steps.y & 0xFFFF) << 16u;
}

/* Cigolle et al. 2014, "A Survey of Efficient Representations for Independent Unit Vectors". */
vec2 octahedral_from(vec3 direction)
{
  vec3 p = direction / (abs(direction.x) + abs(direction.y) + abs(direction.z));
  return p.z >= 0.0 ? p.xy : (1.0 - abs(p.yx)) * (step(0.0, p.xy) * 2.0 - 1.0);
}

vec3 direction_from_octahedral(vec2 p)
{
  float z = 1.0 - abs(p.x) - abs(p.y);
  return normalize(vec3(p - max(-z, 0.0) * (step(0.0, p) * 2.0 - 1.0), z));
}

uint pack_normal(vec3 normal) { return pack_snorm2x16(octahedral_from(normal)); }
vec3 unpack_normal(uint bits) { return direction_from_octahedral(unpackSnorm2x16(bits)); }

/* A value from 0 to 1 in `count` bits, starting at bit `first`. */
uint pack_field(float value, int first, int count)
{
  return uint(clamp01(value) * float((1 << count) - 1) + 0.5) << uint(first);
}

float unpack_field(uint bits, int first, int count)
{
  return float((bits >> uint(first)) & uint((1 << count) - 1)) / float((1 << count) - 1);
}

/* Square roots in 10 bits each, under a shared scale of 1, 4, 16 or 64: added shaders can reflect more than 1. */
uint pack_color(vec3 color)
{
  vec3 root = sqrt(max(color, 0.0));
  float exponent = clamp(ceil(log2(max(max_of(root), 1.0))), 0.0, 3.0);
  root *= exp2(-exponent);
  return pack_field(root.r, 0, 10) | pack_field(root.g, 10, 10) | pack_field(root.b, 20, 10) | uint(exponent) << 30u;
}

vec3 unpack_color(uint bits)
{
  vec3 root = vec3(unpack_field(bits, 0, 10), unpack_field(bits, 10, 10), unpack_field(bits, 20, 10));
  root *= float(1u << (bits >> 30u));
  return root * root;
}

/* A colour up to 4, and a number from 0 to 1, in 8 bits each. */
uint pack_color_with(vec3 color, float number) { return pack_unorm4x8(vec4(sqrt(max(color, 0.0)) * 0.5, number)); }

vec4 unpack_color_with(uint bits)
{
  vec4 v = unpackUnorm4x8(bits);
  return vec4(v.rgb * v.rgb * 4.0, v.a);
}

/* Light in 9 bits each, under a shared exponent from -15 to 16. Ward 1991, "Real Pixels". */
uint pack_rgbe(vec3 radiance)
{
  float exponent = clamp(ceil(log2(max(max_of(radiance), 1e-9))), -15.0, 16.0);
  radiance *= exp2(-exponent);
  return pack_field(radiance.r, 0, 9) | pack_field(radiance.g, 9, 9) | pack_field(radiance.b, 18, 9) | uint(exponent + 15.0) << 27u;
}

vec3 unpack_rgbe(uint bits)
{
  return vec3(unpack_field(bits, 0, 9), unpack_field(bits, 9, 9), unpack_field(bits, 18, 9)) * uintBitsToFloat(((bits >> 27u) + 112u) << 23u);
}
