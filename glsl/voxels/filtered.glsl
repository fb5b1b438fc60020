/* The layout of the filtered voxels (render/gi/cones.py): premultiplied radiance and coverage, as seen by light
 * that travels up and down each axis. The six directions lie side by side along X; along Z come the levels, each with
 * its ever coarser copies. */
#include "voxels/grid.glsl"

#define COARSEST_MIP 4

ivec3 mip_size(ClipmapLevel level, int mip) { return (level.size + (1 << mip) - 1) >> mip; }

ivec3 mip_corner(ClipmapLevel level, int mip, int direction)
{
  int room = 2 * (mip_size(level, COARSEST_MIP).z << COARSEST_MIP);
  return ivec3(direction * mip_size(level, mip).x, 0, int(cones.starts[level.index].x) + room - (room >> mip));
}
