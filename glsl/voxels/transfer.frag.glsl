/* Four of a surfel's rays, distributed by the cosine. With params.is_linking, its four neighbours instead: each one's
 * index + 1, or 0 if the surface ends there or a wall is between them. */
#include "gi/sequence.glsl"
#include "voxels/surfels.glsl"
#include "voxels/transfer.glsl"

int neighbour_of(int index, int which)
{
  uvec4 stored = load_patch(index >> 1);
  ClipmapLevel level = load_level(level_of_place(stored.w));
  vec2 across = ((which & 2) == 0 ? vec2(1.0, 0.0) : vec2(0.0, 1.0)) * ((which & 1) == 0 ? 1.0 : -1.0);
  ivec3 cell = ivec3(floor((point_on_surfel(stored, index & 1, across) - level.low) / level.cell));
  int found = patch_at(level, cell, axis_of_place(stored.w));
  return found < 0 ? -1 : 2 * found + (index & 1);
}

void main()
{
  bool is_linking = params.is_linking != 0;
  int index = min(is_linking ? invocation() : invocation() / HIT_TEXELS, max(params.surfels - 1, 0)), i = 0;
  Surfel surfel = load_surfel(index);
  skip_following_levels(surfel.level);
  vec3 origin = above_surfel(surfel);
  mat3 frame = basis_around(surfel.normal);
  vec2 shift = lattice_shift(surfel);
  uvec4 entries = uvec4(0u), tints = uvec4(0u);
  do {
    vec2 random = fract(lattice_point(4 * (invocation() % HIT_TEXELS) + i) + shift);
    int other = neighbour_of(index, i);
    Surfel beside = load_surfel(max(other, 0));
    vec3 offset = above_surfel(beside) - origin;
    vec3 direction = is_linking ? normalize_or(offset, surfel.normal) : frame * vec3(sqrt(random.x) * unit_circle(TAU * random.y), sqrt(1.0 - random.x));
    VoxelHit hit = trace_voxels(origin, surfel.normal, direction, is_linking ? length(offset) : 1e30, 0u);
    int seen = hit.surfel < 0 ? params.surfels + sky_entry(direction) : lit_surfel(hit, origin, direction);
    int linked = hit.surfel < 0 && dot(beside.normal, surfel.normal) > 0.85 ? other + 1 : 0;
    uvec4 slot = uvec4(equal(ivec4(i), ivec4(0, 1, 2, 3)));
    entries += slot * uint(is_linking ? linked : seen);
    tints += slot * pack_unorm4x8(vec4(ray_tint, 0.0));
  } while (++i < params.rays);
  out_entries = entries;
#if VOXEL_TINTS
  out_tints = tints;
#endif
}
