/* Turns the sums of each cell that has any into a patch, and clears them for the next axis. */
#include "voxels/sums.glsl"

struct Side {
  float count;
  vec3 plane;
  uint mask;
  uint color;
  vec3 emission;
  uint light_sets;
};

uint take(int cell, int side, int word) { return imageAtomicExchange(sums, sum_texel(cell, side, word), 0u); }
vec2 halves(uint bits) { return vec2(bits & 0xffffu, bits >> 16u); }

Side take_side(int cell, int side)
{
  Side result;
  result.count = float(min(take(cell, side, SUM_COUNT), MAX_FRAGMENTS));
  float share = 1.0 / max(result.count, 1.0);
  result.plane.xy = (halves(take(cell, side, SUM_SLOPES)) * share - 128.0) / 120.0;
  result.plane.z = float(take(cell, side, SUM_HEIGHT)) * share / 4096.0 - 2.0;
  result.mask = take(cell, side, SUM_MASK);
  result.color = pack_unorm4x8(vec4(halves(take(cell, side, SUM_RED_GREEN)), halves(take(cell, side, SUM_BLUE_TRANSLUCENCY))) * share / 255.0);
  result.emission = vec3(take(cell, side, SUM_EMISSION), take(cell, side, SUM_EMISSION + 1), take(cell, side, SUM_EMISSION + 2));
  result.emission *= share / EMISSION_STEPS;
  result.light_sets = take(cell, side, SUM_LIGHT_SETS);
  return result;
}

/* A mask is larger than its fragments, so that patches join. An emitter must keep its power all the same. */
uvec4 pack_surfel_material(Side side, uint mask)
{
  return uvec4(side.color, pack_radiance(side.emission * min(side.count / 16.0 / mask_area(mask), 1.0)), side.light_sets, 0u);
}

void main()
{
  unused = vec4(0.0);
  ClipmapLevel level = load_level(0);
  int cell = min(invocation(), level.size.x * level.size.y * level.size.z - 1);
  uint fragments = imageLoad(sums, sum_texel(cell, 0, SUM_COUNT)).r | imageLoad(sums, sum_texel(cell, 1, SUM_COUNT)).r;
  if (cell != invocation() || fragments == 0u) {
    return;
  }
  Side up = take_side(cell, 0), down = take_side(cell, 1), upper = up, lower = down;
  /* A sheet shows its back on the other side; a thin wall whose normals point inward shows its backs on both. */
  bool is_inverted = up.mask == down.mask && up.plane.z < down.plane.z - 0.01;
  uint flags = 0u;
  if (up.count == 0.0 || is_inverted) {
    upper = down;
    flags |= UPPER_IS_BACK;
  }
  if (down.count == 0.0 || is_inverted) {
    lower = up;
    flags |= UPPER_IS_BACK << 1u;
  }
  flags |= max_of(up.emission + down.emission) > 0.0 ? PATCH_EMITS : 0u;

  int index = int(imageAtomicAdd(counter, ivec2(0), 1u));
  if (index < params.capacity) {
    uint mask = up.mask | down.mask, place = pack_place(cell_of(level, cell), params.axis);
    imageStore(cells, table_texel(3 * cell + params.axis), uvec4(index + 1));
    imageStore(planes, table_texel(index), uvec4(pack_plane(upper.plane), pack_plane(lower.plane), mask | flags, place));
    imageStore(surfel_materials, table_texel(2 * index), pack_surfel_material(upper, mask));
    imageStore(surfel_materials, table_texel(2 * index + 1), pack_surfel_material(lower, mask));
  }
}
