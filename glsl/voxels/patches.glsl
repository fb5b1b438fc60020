/* How voxels store surfaces.
 *
 * A cell has up to three patches, one for the triangles that each axis dominates. A patch has two sides, or surfels,
 * which face up and down its axis: the two faces of a thin wall, or the front and the back of a sheet. Each has its own
 * plane within the cell, and its own colours. A mask of 5 x 5 bits, whose outer ones are cut in half by the cell's
 * faces, tells which part of the cell the patch fills. Patch p has the surfels 2p (up) and 2p + 1 (down).
 *
 *   voxel_distances    for each cell: a bit for each axis that has a patch, then the distance to the nearest cell with any
 *   voxel_cells   for each cell and axis: its patch + 1, or 0
 *   voxel_planes  for each patch: the upper plane, the lower plane, the mask with the flags below, and its place
 *   surfel_materials  for each surfel: albedo and translucency, emission, light linking sets, and the patch's tint
 */
#include "lib/packing.glsl"
#include "voxels/grid.glsl"

#define MASK_BITS 0x1ffffffu
#define UPPER_IS_BACK (1u << 25u) /* The next bit is for the lower side. */
#define PATCH_EMITS (1u << 27u)
#define PATCH_TINTS (1u << 29u) /* Outside of its mask, it has glass or the like that colours light. */
#define PATCH_UNREFLECTED (1u << 28u) /* Its object is hidden from glossy rays. */

bool is_back(uvec4 stored, int side) { return (stored.z & (UPPER_IS_BACK << uint(side))) != 0u; }

/* A plane is its two slopes and its height over the cell's centre, in cells. */
uint pack_plane(vec3 plane)
{
  uvec3 bits = uvec3(clamp(plane * vec3(480.0, 480.0, 1280.0), -vec3(511.0, 511.0, 2047.0), vec3(511.0, 511.0, 2047.0)) + vec3(512.5, 512.5, 2048.5));
  return bits.x | bits.y << 10u | bits.z << 20u;
}

vec3 unpack_plane(uint bits)
{
  return (vec3(ivec3(uvec3(bits & 1023u, (bits >> 10u) & 1023u, bits >> 20u))) - vec3(512.0, 512.0, 2048.0)) / vec3(480.0, 480.0, 1280.0);
}

/* `point` is from the cell's centre, turned by to_axis(). */
float height_over(vec3 plane, vec3 point) { return point.z - plane.z - dot(plane.xy, point.xy); }
vec3 plane_normal(vec3 plane, int axis, int side) { return from_axis(normalize(vec3(-plane.xy, 1.0)), axis) * (side == 0 ? 1.0 : -1.0); }

bool mask_covers(uint mask, vec2 point)
{
  ivec2 bit = ivec2(clamp(point, -0.5, 0.5) * 4.0 + 2.5);
  return ((mask >> uint(bit.x + 5 * bit.y)) & 1u) != 0u;
}

/* The share of the cell that a mask fills. */
float mask_area(uint mask)
{
  const uint INNER = 0x739c0u, CORNERS = 0x1100011u;
  return float(2 * bitCount(mask & MASK_BITS) + 2 * bitCount(mask & INNER) - bitCount(mask & CORNERS)) / 64.0;
}

/* voxels/merge.frag.glsl adds the level. */
uint pack_place(ivec3 cell, int axis) { return uint(cell.x | cell.y << 9 | cell.z << 18 | axis << 27); }
ivec3 cell_of_place(uint place) { return ivec3(uvec3(place, place >> 9u, place >> 18u) & 511u); }
int axis_of_place(uint place) { return int((place >> 27u) & 3u); }
int level_of_place(uint place) { return int(place >> 29u); }

/* A colour under a scale of 1, 4, 16 or 64, as a bounce card may reflect more than it gets; and the share of it that
 * passes through. */
uint pack_albedo(vec4 albedo)
{
  float exponent = clamp(ceil(0.5 * log2(max(max_of(albedo.rgb), 1.0) / 1.02)), 0.0, 3.0);
  return pack_unorm4x8(vec4(albedo.rgb * exp2(-2.0 * exponent), 0.0)) | pack_field(albedo.a, 24, 6) | uint(exponent) << 30u;
}

vec4 unpack_albedo(uint bits) { return vec4(unpackUnorm4x8(bits).rgb * float(1u << 2u * (bits >> 30u)), unpack_field(bits, 24, 6)); }
