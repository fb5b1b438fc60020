/* Points that cover the unit square evenly, and their sharing among neighbouring texels. */

/* A texel's turn among the 4 x 4 that share one set of points (Keller and Heidrich 2001, "Interleaved Sampling"):
 * Bayer's order, moved on with each sample. */
int interleaved_index(ivec2 texel, int sample_index)
{
  int mixed = texel.x ^ texel.y;
  return (((mixed & 1) << 3 | (texel.y & 1) << 2 | (mixed & 2) | (texel.y & 2) >> 1) + 7 * sample_index) & 15;
}

/* A rank-1 lattice in radical inverse order: every aligned run of 2^n points is itself a lattice. The multiplier keeps
 * them farthest apart from 16 to 4096 points. */
vec2 lattice_point(int index)
{
  uint reversed = bitfieldReverse(uint(index));
  return vec2(uvec2(reversed, reversed * 1555u + 0x3c6ef372u) >> 8u) / 16777216.0;
}
