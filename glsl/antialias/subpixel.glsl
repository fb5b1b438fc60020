/* A normal in 2 x 6 bits and the low 12 bits of an instance's index: a whole number that a float holds exactly. */
#include "lib/packing.glsl"

const int INSTANCE_MASK = 4095;

float pack_subpixel(vec3 normal, int instance)
{
  ivec2 turn = ivec2(octahedral_from(normal) * 31.0 + 31.5);
  return float((instance & INSTANCE_MASK) << 12 | turn.y << 6 | turn.x);
}

vec3 subpixel_normal(int bits) { return direction_from_octahedral(vec2(ivec2(bits & 63, bits >> 6 & 63)) / 31.0 - 1.0); }
int subpixel_instance(int bits) { return bits >> 12; }
