/* The start of `voxel_distances`: which axes of a cell have a patch, or the largest distance if none has. And
 * the same bits as numbers to add up. */
#include "lib/table.glsl"

void main()
{
  int last = textureSize(voxel_cells, 0).x * textureSize(voxel_cells, 0).y - 1;
  uint axes = 0u;
  for (int axis = 0; axis < 3; axis++) {
    axes |= min(texelFetch(voxel_cells, table_texel(min(3 * invocation() + axis, last)), 0).r, 1u) << uint(axis);
  }
  out_distance = uvec4(axes == 0u ? 31u << 3u : axes);
  out_marks = vec4(uvec4(axes, axes >> 1u, axes >> 2u, 0u) & 1u);
}
