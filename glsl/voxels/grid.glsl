/* The block `voxels`: boxes of cubic cells, the finest first, whose cells are numbered one box after another. */
#include "lib/table.glsl"
#include "lib/math.glsl"

struct ClipmapLevel {
  int index;
  vec3 low; /* From voxels.anchor. */
  float cell;
  ivec3 size;
  int first;
};

ClipmapLevel load_level(int index)
{
  vec4 low = voxels.lows[index], size = voxels.sizes[index];
  return make_ClipmapLevel(index, low.xyz, low.w, ivec3(size.xyz), int(size.w));
}

int cell_index(ClipmapLevel level, ivec3 cell) { return level.first + cell.x + level.size.x * (cell.y + level.size.y * cell.z); }
bool has_cell(ClipmapLevel level, ivec3 cell) { return all(lessThan(uvec3(cell), uvec3(level.size))); }

/* The inverse of cell_index(). By floats: few GPUs divide integers quickly. */
ivec3 cell_of(ClipmapLevel level, int index)
{
  int row = int((float(index - level.first) + 0.5) / float(level.size.x)), slice = int((float(row) + 0.5) / float(level.size.y));
  return ivec3(index - level.first - row * level.size.x, row - slice * level.size.y, slice);
}

/* Turns a vector so that `axis` becomes Z, and back. */
vec3 to_axis(vec3 v, int axis) { return axis == 0 ? v.yzx : (axis == 1 ? v.zxy : v); }
vec3 from_axis(vec3 v, int axis) { return axis == 0 ? v.zxy : (axis == 1 ? v.yzx : v); }

int dominant_axis(vec3 v)
{
  vec3 size = abs(v);
  return size.x >= max_of(size.yz) ? 0 : (size.y >= size.z ? 1 : 2);
}
