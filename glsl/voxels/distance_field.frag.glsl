/* One axis of the distance to the nearest cell that has a patch. */
#include "voxels/grid.glsl"

void main()
{
  ClipmapLevel level = load_level(0);
  ivec3 cell = min(cell_of(level, invocation()), level.size - 1), along = ivec3(from_axis(vec3(0.0, 0.0, 1.0), params.axis));
  uint own = texelFetch(earlier, table_texel(invocation()), 0).r, gap = min(own >> 3u, uint(params.largest));
  int index = cell_index(level, cell), stride = cell_index(level, along);
  int below = cell[params.axis], above = level.size[params.axis] - 1 - below;
  for (int i = 1; i < int(gap); i++) {
    uint nearest = min(texelFetch(earlier, table_texel(index - min(i, below) * stride), 0).r,
                       texelFetch(earlier, table_texel(index + min(i, above) * stride), 0).r);
    gap = min(gap, max(nearest >> 3u, uint(i)));
  }
  out_distance = uvec4(gap << 3u | (own & 7u));
}
