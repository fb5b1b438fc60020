/* The pixels that gather light: one in each block of params.stride squared, at params.offset. Needs `view`. */
#include "gbuffer/depth.glsl"

ivec2 gathering_pixel(ivec2 texel) { return min(texel * params.stride + params.offset, ivec2(view.size) - 1); }

/* A texel's turn among the 4 x 4 that share one set of directions (Keller and Heidrich 2001, "Interleaved Sampling"):
 * Bayer's order, moved on with each sample. */
int interleaved_turn(ivec2 texel)
{
  int mixed = texel.x ^ texel.y;
  return (((mixed & 1) << 3 | (texel.y & 1) << 2 | (mixed & 2) | (texel.y & 2) >> 1) + 7 * view.sample_index) & 15;
}

/* A rank-1 lattice in radical inverse order: every aligned run of 2^n points is itself a lattice. The multiplier keeps
 * them farthest apart from 16 to 4096 points. */
vec2 lattice_point(int index)
{
  uint reversed = bitfieldReverse(uint(index));
  return vec2(uvec2(reversed, reversed * 1555u + 0x3c6ef372u) >> 8u) / 16777216.0;
}

/* One of the `count` points that a texel takes in this sample. */
vec2 interleaved_point(ivec2 texel, int index, int count)
{
  vec2 point = lattice_point((view.sample_index * 16 + interleaved_turn(texel)) * count + index);
  return vec2(point.y, point.x + 0.5 / float(16 * count * view.sample_count));
}

/* How much light two points share: all of it if they lie on one smooth surface and face much the same way. */
float likeness(vec3 position, vec3 normal, vec3 other_position, vec3 other_normal, float tolerance)
{
  vec3 apart = other_position - position;
  float step_between = abs(dot(apart, normal + other_normal)) / (tolerance + 0.1 * length(apart));
  return clamp01(2.0 - step_between) * clamp01(4.0 * dot(normal, other_normal) - 2.6);
}
