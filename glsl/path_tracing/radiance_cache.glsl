/* The mean light that a path finds beyond a surface, in a hash table of cells that grow with the distance from the
 * camera. Binder et al. 2019, "Massively Parallel Path Space Filtering". A slot holds the sum of its records' light and
 * their number, and in `cache_checks` the sum of their checks, which tells whether two cells have fallen into it. */
#include "lib/view.glsl"
#include "path_tracing/sampler.glsl"

#define CACHE_SLOT_BITS 19 /* A key is a slot and a check, in the 24 bits that a float holds. */

ivec2 cache_slot(int key) { return ivec2(key & 1023, (key & ((1 << CACHE_SLOT_BITS) - 1)) >> 10); }
float cache_check(int key) { return float(key >> CACHE_SLOT_BITS); }

float cell_size_at(vec3 position) { return max(params.cell_sizes.x + params.cell_sizes.y * length(position), 1e-9); }

/* The jitter blends neighbouring cells and sizes, so that no grid shows. `offset` leads from `position` to the grid's. */
int cache_key(vec3 position, vec3 offset, vec3 normal, int instance, vec2 random)
{
  float level = floor(log2(cell_size_at(position)) + fract(17.0 * random.x + 5.0 * random.y));
  vec3 at = (position + offset) * exp2(-level) + basis_around(normal) * vec3(random - 0.5, 0.0);
  /* The shift keeps walls at round coordinates off the cells' faces. */
  uvec3 cell = uvec3(ivec3(floor(at + 0.37)));
  uvec3 side = uvec3(ivec3(floor(1.2 * normal + 1.5)));
  uint details = uint(instance) << 14u ^ uint(int(level) + 128) << 6u ^ side.x << 4u ^ side.y << 2u ^ side.z;
  return int(scrambled(cell.x + scrambled(cell.y + scrambled(cell.z + scrambled(details)))) >> 8u);
}

/* Alpha is 0 if the cache does not know. */
vec4 cached_radiance(int key)
{
  vec4 sum = texelFetch(cache_sums, cache_slot(key), 0);
  bool is_known = sum.a > 0.0 && abs(texelFetch(cache_checks, cache_slot(key), 0).x - cache_check(key) * sum.a) < 0.5;
  return is_known ? sum / sum.a : vec4(0.0);
}
