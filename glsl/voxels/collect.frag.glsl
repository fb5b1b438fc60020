/* Makes each patch from the mean of its fragments. */
#include "voxels/fragments.glsl"

const float HIDDEN_MARGIN = 0.4;

struct Side {
  float count;
  vec3 plane;
  uint mask;
  vec4 color;
  vec3 emission;
  uint light_sets;
  vec3 tint;
  vec4 tint_plane; /* W counts the fragments that tint. */
};

Side collect_side(int index, int side)
{
  Side sum = make_Side(0.0, vec3(0.0), 0u, vec4(0.0), vec3(0.0), 0u, vec3(0.0), vec4(0.0));
  vec4 color = vec4(0.0);
  for (int pixel = 0; pixel < params.pixels; pixel++) {
    uvec4 kept = texelFetch(fragments, fragment_texel(index, side, pixel), 0);
    if (kept.x != 0u && kept.x < FRAGMENT_SOLID) {
      sum.tint += unpack_albedo(kept.z).rgb;
      sum.tint_plane += vec4(fragment_plane(kept.x, side, pixel), 1.0);
    }
    if (kept.x >= FRAGMENT_SOLID) {
      sum.count += 1.0;
      sum.plane += fragment_plane(kept.x, side, pixel);
      sum.mask |= 0x63u << uint((pixel & 3) + 5 * (pixel >> 2)) | ((kept.x & FRAGMENT_UNREFLECTED) != 0u ? PATCH_UNREFLECTED : 0u);
      sum.emission += kept.y != 0u ? unpack_rgbe(kept.y) : vec3(0.0);
      color += unpack_albedo(kept.z);
      sum.light_sets |= kept.w;
    }
  }
  float share = 1.0 / max(sum.count, 1.0);
  vec3 tint = sum.tint_plane.w > 0.0 ? sum.tint / sum.tint_plane.w : vec3(1.0);
  return make_Side(sum.count, sum.plane * share, sum.mask, color * share, sum.emission * share, sum.light_sets, tint, sum.tint_plane);
}

/* A mask is larger than its fragments, so that patches join. The patch must not emit or reflect more for that,
 * or fine mouldings would gain light with every bounce. */
uvec4 pack_surfel_material(Side side, uint mask, vec3 tint)
{
  float filled = min(side.count / 16.0 / max(mask_area(mask), 1e-6), 1.0);
  /* A part of the margin is hidden by the next patch, and takes no light. Nor does it keep any from passing through. */
  vec4 albedo = side.color * vec4(vec3(mix(filled, 1.0, side.color.a > 0.0 ? 1.0 : HIDDEN_MARGIN)), 1.0);
  return uvec4(pack_albedo(albedo), pack_rgbe(side.emission * filled), side.light_sets, pack_unorm4x8(vec4(tint, 0.0)));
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
  vec4 tint_plane = up.tint_plane + down.tint_plane;
  flags |= tint_plane.w > 0.0 ? PATCH_TINTS : 0u;
  if (up.count + down.count == 0.0) {
    upper.plane = lower.plane = tint_plane.xyz / max(tint_plane.w, 1.0);
  }

  int entry = int(texelFetch(entries, table_texel(index), 0).r);
  uint mask = up.mask | down.mask, place = pack_place(cell_of(load_level(0), entry / 3), entry % 3);
  imageStore(planes, table_texel(index), uvec4(pack_plane(upper.plane), pack_plane(lower.plane), mask | flags, place));
  imageStore(surfel_materials, table_texel(2 * index), pack_surfel_material(upper, mask, up.tint * down.tint));
  imageStore(surfel_materials, table_texel(2 * index + 1), pack_surfel_material(lower, mask, up.tint * down.tint));
}
