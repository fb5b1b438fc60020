/* Film grain: value noise that multiplies the light, with a mean of exactly 1. */

#include "lib/math.glsl"
#include "post/film.glsl"

uint rotated_bits(uint x, uint count) { return (x << count) | (x >> (32u - count)); }

/* The last rounds of Jenkins 2006, "lookup3", on the bits of three floats. Blender's White Noise node gives the same
 * numbers, which lets the compositor draw the same grain. */
float white_noise(vec3 key)
{
  uvec3 v = floatBitsToUint(key) + (0xdeadbeefu + 25u);
  v.z = (v.z ^ v.y) - rotated_bits(v.y, 14u);
  v.x = (v.x ^ v.z) - rotated_bits(v.z, 11u);
  v.y = (v.y ^ v.x) - rotated_bits(v.x, 25u);
  v.z = (v.z ^ v.y) - rotated_bits(v.y, 16u);
  v.x = (v.x ^ v.z) - rotated_bits(v.z, 4u);
  v.y = (v.y ^ v.x) - rotated_bits(v.x, 14u);
  v.z = (v.z ^ v.y) - rotated_bits(v.y, 24u);
  return float(v.z) / 4294967295.0;
}

/* Noise with a mean of 0 and a deviation of 1 in each channel. */
vec3 grain_at(ivec2 cell)
{
  vec3 noise;
  for (int channel = 0; channel < 3; channel++) {
    noise[channel] = (white_noise(vec3(vec2(cell), float(3 * grain.pattern + channel))) - 0.5) * sqrt(12.0);
  }
  float grey = (noise.r + noise.g + noise.b) / sqrt(3.0);
  float own = grain.chroma, common_part = 1.0 - own;
  return mix(vec3(grey), noise, own) * inversesqrt(own * own + square(common_part) + own * common_part * 2.0 / sqrt(3.0));
}

vec3 apply_grain(vec3 color, vec2 uv)
{
  vec2 place = (film_from_uv(uv) + film.half_size) / grain.cell - 0.5;
  ivec2 cell = ivec2(floor(place));
  vec2 f = fract(place), g = 1.0 - f;
  vec3 noise = mix(mix(grain_at(cell), grain_at(cell + ivec2(1, 0)), f.x),
                   mix(grain_at(cell + ivec2(0, 1)), grain_at(cell + 1), f.x),
                   f.y);
  noise /= length(vec2(f.x, g.x)) * length(vec2(f.y, g.y)); /* Or the lattice shows as a grid of weaker grain. */
  /* As with photon noise, more light is noisier in absolute terms and smoother in relative ones. */
  float deviation = grain.strength * sqrt(0.36 / (0.18 + max(luminance(color), 0.0)));
  return color * (1.0 + clamp(noise * deviation, -1.0, 1.0));
}
