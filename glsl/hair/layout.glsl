/* A fibre in 128 bits: in the G-buffer's `gloss`, in place of a second lobe, and in `baked_fibres`. */
#include "hair/fibre.glsl"
#include "lib/packing.glsl"

const float STEEPEST_TILT = 0.5 * PI;
const float THINNEST_FIBRE = -18.0, STEPS_PER_OCTAVE = 6.0; /* The radius is stored by its logarithm. */

/* From -1 to 1, with an exact 0. */
uint pack_signed(float value, int first, int count)
{
  float middle = float((1 << (count - 1)) - 1);
  return uint(clamp(value, -1.0, 1.0) * middle + middle + 0.5) << uint(first);
}

float unpack_signed(uint bits, int first, int count)
{
  return float((bits >> uint(first)) & uint((1 << count) - 1)) / float((1 << (count - 1)) - 1) - 1.0;
}

uvec4 pack_fibre(Fibre fibre)
{
  bool is_principled = fibre.kind == FIBRE_PRINCIPLED;
  vec2 along = octahedral_from(fibre.tangent), tilt = sign(fibre.tilt) * sqrt(abs(fibre.tilt) / STEEPEST_TILT);
  float size = fibre.radius > 0.0 ? clamp((log2(fibre.radius) - THINNEST_FIBRE) * STEPS_PER_OCTAVE, 1.0, 127.0) : 0.0;
  uint shape = pack_signed(along.x, 0, 9) | pack_signed(along.y, 9, 9) | uint(size + 0.5) << 18u | pack_signed(tilt.y, 25, 6) | uint(is_principled) << 31u;
  uint finish = pack_field(sqrt(fibre.roughness.x), 0, 6) | pack_field(sqrt(fibre.roughness.y), 6, 6) | pack_field(sqrt(fibre.radial_roughness.x), 12, 6) |
                pack_signed(tilt.x, 18, 7) | pack_field(is_principled ? 1.0 / fibre.ior : sqrt(fibre.radial_roughness.y), 25, 7);
  return fibre.kind == FIBRE_NONE ? uvec4(0u) : uvec4(shape, pack_color(fibre.reflection), pack_color(fibre.transmission), finish);
}

Fibre unpack_fibre(uvec4 bits)
{
  bool is_principled = bits.x >> 31u != 0u;
  float size = float(bits.x >> 18u & 127u), last = unpack_field(bits.w, 25, 7), radial = unpack_field(bits.w, 12, 6);
  vec2 roughness = vec2(unpack_field(bits.w, 0, 6), unpack_field(bits.w, 6, 6)), radials = vec2(radial, is_principled ? radial : last);
  vec2 tilt = vec2(unpack_signed(bits.w, 18, 7), unpack_signed(bits.x, 25, 6));
  return make_Fibre((bits.y | bits.z) == 0u ? FIBRE_NONE : (is_principled ? FIBRE_PRINCIPLED : FIBRE_TWO_LOBES),
                    direction_from_octahedral(vec2(unpack_signed(bits.x, 0, 9), unpack_signed(bits.x, 9, 9))),
                    size > 0.0 ? exp2(size / STEPS_PER_OCTAVE + THINNEST_FIBRE) : 0.0, unpack_color(bits.y), unpack_color(bits.z),
                    roughness * roughness, radials * radials, tilt * abs(tilt) * STEEPEST_TILT, 1.0 / clamp(last, 0.1, 0.999), 0.0, 0.0);
}

/* Carries a fibre from one space to another. */
Fibre transformed(Fibre fibre, mat3 matrix)
{
  fibre.tangent = normalize_or(matrix * fibre.tangent, fibre.tangent);
  fibre.radius *= length(matrix * vec3(inversesqrt(3.0)));
  return fibre;
}
