/* The image `sums`: for each cell of a level, what the fragments that face up one axis, and down it, add up to. */
#include "voxels/patches.glsl"

#define SUM_COUNT 0
#define SUM_RED_GREEN 1
#define SUM_BLUE_TRANSLUCENCY 2
#define SUM_SLOPES 3
#define SUM_HEIGHT 4
#define SUM_MASK 5 /* With PATCH_UNREFLECTED. */
#define SUM_EMISSION 6 /* And the next two. */
#define SUM_LIGHT_SETS 9

const uint MAX_FRAGMENTS = 255u; /* Bytes then add up within 16 bits. */
const float EMISSION_STEPS = 4096.0;
const float BRIGHTEST_EMISSION = 4000.0;

ivec2 sum_texel(int cell, int side, int word)
{
  int index = cell * 20 + side * 10 + word;
  return ivec2(index & 8191, index >> 13);
}
