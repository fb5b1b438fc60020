/* Owen-scrambled Sobol points: Burley 2020, "Practical Hash-based Owen Scrambling". Neighbouring pixels take
 * neighbouring runs of one sequence, so their errors cancel: Ahmed and Wonka 2020, "Screen-Space Blue-Noise Diffusion of
 * Monte Carlo Sampling Error via Hierarchical Ordering of Pixels". */

uint reversed_index;
uint next_dimension;

uint scrambled(uint x)
{
  x = (x ^ x >> 16u) * 0x7feb352du;
  x = (x ^ x >> 15u) * 0x846ca68bu;
  return x ^ x >> 16u;
}

/* Each bit depends only on those below it. Laine and Karras 2011, "Stratified Sampling for Stochastic Transparency". */
uint permuted(uint x, uint seed)
{
  x += seed;
  x ^= x * 0x6c50b47cu;
  x ^= x * 0xb82f1e52u;
  x ^= x * 0xc7afe638u;
  return x ^ x * 0x8d22f6e6u;
}

/* `index` counts this pixel's draws. Each run of 2^bits of them is spread evenly, and so is the run of its neighbours. */
void start_sequence(ivec2 pixel, int index, int bits, int stream)
{
  uvec2 spread = uvec2(pixel) & 1023u;
  spread = (spread | spread << 8u) & 0x00ff00ffu;
  spread = (spread | spread << 4u) & 0x0f0f0f0fu;
  spread = (spread | spread << 2u) & 0x33333333u;
  spread = (spread | spread << 1u) & 0x55555555u;
  reversed_index = bitfieldReverse((spread.x | spread.y << 1u) << uint(bits) | uint(index & ((1 << bits) - 1)));
  next_dimension = uint(stream) << 20u ^ uint(index >> bits) << 10u;
}

vec2 next_random()
{
  uint seed = scrambled(++next_dimension), x = bitfieldReverse(permuted(reversed_index, seed));
  /* Sobol's second dimension multiplies the bits by Pascal's triangle. */
  uint y = x ^ (x >> 1u & 0x55555555u);
  y ^= y >> 2u & 0x33333333u;
  y ^= y >> 4u & 0x0f0f0f0fu;
  y ^= y >> 8u & 0x00ff00ffu;
  y ^= y >> 16u;
  return vec2(uvec2(bitfieldReverse(permuted(x, seed * 0x9e3779b9u)), bitfieldReverse(permuted(y, seed * 0x85ebca6bu))) >> 8u) / 16777216.0;
}
