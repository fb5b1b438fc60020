/* A seed is a short piece of a line's centre, in one texel: where it is, the line's radius, and its details. */
#include "lib/math.glsl"

const vec4 NO_SEED = vec4(-1e6, -1e6, 0.0, 0.0);
const float STEEPEST = 2.0;

struct Seed {
  vec2 centre; /* In pixels. */
  float radius;
  vec2 half_length; /* From its centre to one end. */
  int kind;
  ivec2 owner;
};

/* `slope` is how far the line moves along `axis` for each pixel across it. */
vec4 pack_seed(vec2 centre, float radius, int axis, float slope, int kind, ivec2 owner)
{
  ivec2 to_owner = owner - ivec2(floor(centre)) + 1;
  return vec4(centre, radius, float(to_owner.x | to_owner.y << 2 | kind << 4 | axis << 7 | int(slope / STEEPEST * 1024.0 + 1024.5) << 8));
}

Seed unpack_seed(vec4 texel)
{
  int bits = int(texel.w);
  vec2 half_length = 0.5 * vec2((float(bits >> 8) / 1024.0 - 1.0) * STEEPEST, 1.0);
  ivec2 owner = ivec2(floor(texel.xy)) + ivec2(bits & 3, bits >> 2 & 3) - 1;
  return make_Seed(texel.xy, texel.z, (bits & 128) == 0 ? half_length : half_length.yx, bits >> 4 & 7, owner);
}

vec2 lattice_noise(ivec2 cell, int stream)
{
  uvec2 bits = uvec2(cell + 4096) * uvec2(0x9E3779B1u, 0x85EBCA77u) + uint(stream) * 0xC2B2AE3Du;
  bits = (bits ^ bits.yx >> 15u) * uvec2(0x2C1B3C6Du, 0x297A2D39u);
  bits = (bits ^ bits.yx >> 13u) * uvec2(0x297A2D39u, 0x2C1B3C6Du);
  return vec2(bits >> 8u) / 8388608.0 - 1.0;
}

/* Two smooth numbers from -1 to 1. */
vec2 smooth_noise(vec2 at, int stream)
{
  ivec2 cell = ivec2(floor(at));
  vec2 share = smoothstep(0.0, 1.0, fract(at));
  return mix(mix(lattice_noise(cell, stream), lattice_noise(cell + ivec2(1, 0), stream), share.x),
             mix(lattice_noise(cell + ivec2(0, 1), stream), lattice_noise(cell + 1, stream), share.x), share.y);
}
