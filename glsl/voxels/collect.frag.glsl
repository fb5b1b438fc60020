/* Makes each patch from the mean of its fragments. */
#include "voxels/fragments.glsl"

struct Side {
  float count;
  vec3 plane;
  uint mask;
  uint color;
  vec3 emission;
  uint light_sets;
};

Side collect_side(int index, int side)
{
  Side sum = make_Side(0.0, vec3(0.0), 0u, 0u, vec3(0.0), 0u);
  vec4 color = vec4(0.0);
  for (int pixel = 0; pixel < params.pixels; pixel++) {
    uvec4 kept = texelFetch(fragments, fragment_texel(index, side, pixel), 0);
    if (kept.x != 0u) {
      sum.count += 1.0;
      sum.plane += fragment_plane(kept.x, side, pixel);
      sum.mask |= 0x63u << uint((pixel & 3) + 5 * (pixel >> 2)) | ((kept.x & FRAGMENT_UNREFLECTED) != 0u ? PATCH_UNREFLECTED : 0u);
      sum.emission += kept.y != 0u ? unpack_radiance(kept.y) : vec3(0.0);
      color += unpackUnorm4x8(kept.z);
      sum.light_sets |= kept.w;
    }
  }
  float share = 1.0 / max(sum.count, 1.0);
  return make_Side(sum.count, sum.plane * share, sum.mask, pack_unorm4x8(color * share), sum.emission * share, sum.light_sets);
}

/* A mask is larger than its fragments, so that patches join. An emitter must keep its power all the same. */
uvec4 pack_surfel_material(Side side, uint mask)
{
  return uvec4(side.color, pack_radiance(side.emission * min(side.count / 16.0 / mask_area(mask), 1.0)), side.light_sets, 0u);
}

void main()
{
  unused = vec4(0.0);
  int index = params.first_patch + invocation();
  if (index >= params.end_patch) {
    return;
  }
  Side up = collect_side(index, 0), down = collect_side(index, 1), upper = up, lower = down;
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

  int entry = int(texelFetch(entries, table_texel(index), 0).r);
  uint mask = up.mask | down.mask, place = pack_place(cell_of(load_level(0), entry / 3), entry % 3);
  imageStore(planes, table_texel(index), uvec4(pack_plane(upper.plane), pack_plane(lower.plane), mask | flags, place));
  imageStore(surfel_materials, table_texel(2 * index), pack_surfel_material(upper, mask));
  imageStore(surfel_materials, table_texel(2 * index + 1), pack_surfel_material(lower, mask));
}
