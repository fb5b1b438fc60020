/* Surfels as lit things, bound with Voxels.surfels. */
#include "voxels/trace.glsl"

struct Surfel {
  vec3 position;
  vec3 normal;
  int level;
  float cell;
  float area; /* As a share of a cell's face. */
};

/* From voxels.anchor. `within` is from the cell's centre, across the patch's axis. */
vec3 point_on_surfel(uvec4 stored, int side, vec2 within)
{
  ClipmapLevel level = load_level(level_of_place(stored.w));
  vec3 plane = unpack_plane(side == 0 ? stored.x : stored.y);
  vec3 offset = from_axis(vec3(within, plane.z + dot(plane.xy, within)), axis_of_place(stored.w));
  return level.low + (vec3(cell_of_place(stored.w)) + 0.5 + offset) * level.cell;
}

/* At the middle of what it fills; in a full cell, at a point that differs from cell to cell, so that a shadow's
 * straight edge does not cross a whole row of them at once. */
Surfel load_surfel(int index)
{
  uvec4 stored = load_patch(index >> 1);
  ClipmapLevel level = load_level(level_of_place(stored.w));
  int axis = axis_of_place(stored.w), side = index & 1;
  vec3 plane = unpack_plane(side == 0 ? stored.x : stored.y);
  vec3 centre = level.low + (vec3(cell_of_place(stored.w)) + 0.5) * level.cell;
  uint mask = stored.z & MASK_BITS;
  vec2 within = vec2(0.0);
  for (int i = 0; i < 5; i++) {
    within += float(i - 2) * vec2(bitCount(mask & (0x108421u << uint(i))), bitCount(mask & (31u << uint(5 * i))));
  }
  within *= 0.22 / float(max(bitCount(mask), 1));
  vec2 lattice = floor(to_axis((centre + voxels.anchor) / level.cell, axis).xy);
  vec2 scattered = fract(vec2(dot(lattice, vec2(0.7548777, 0.5698403)), dot(lattice, vec2(0.5698403, 0.2451223)))) - 0.5;
  within = mask == MASK_BITS ? 0.8 * scattered : within;
  return make_Surfel(point_on_surfel(stored, side, within) - from_anchor(vec3(0.0)), plane_normal(plane, axis, side), level.index, level.cell, mask_area(mask));
}

/* In square metres; none where a finer level stands for the same surface. */
float own_area(Surfel surfel)
{
  return level_at(surfel.position).index < surfel.level ? 0.0 : surfel.area * square(surfel.cell) / max_of(abs(surfel.normal));
}

/* Where its rays start. */
vec3 above_surfel(Surfel surfel) { return surfel.position + surfel.normal * (0.1 * surfel.cell); }

/* Shifts a surfel's set of points, so that neighbours' sets fill each other's gaps. It is fixed in the world. */
vec2 lattice_shift(Surfel surfel)
{
  vec3 lattice = mod(floor((above_surfel(surfel) + view.origin) / surfel.cell - 0.37), 512.0);
  return fract(vec2(dot(lattice, vec3(0.7548777, 0.5698403, 0.4142136)), dot(lattice, vec3(0.2451223, 0.8191725, 0.6180340))));
}

uvec4 load_surfel_material(int index) { return texelFetch(surfel_materials, table_texel(index), 0); }
vec4 albedo_of(uvec4 surfel_material) { return unpack_albedo(surfel_material.x); } /* Alpha is the share that passes through. */
vec3 emission_of(uvec4 surfel_material) { return unpack_rgbe(surfel_material.y); }
