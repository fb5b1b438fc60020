/* Value noise, for a line's roughness and wobble. */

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
