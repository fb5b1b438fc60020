/* What each ray of each probe sees: its entry in the table of radiance, and the plane that it ends on. */
#include "probes/grid.glsl"
#include "voxels/trace.glsl"
#include "voxels/transfer.glsl"

void main()
{
  int index = min(invocation() / probe_rays(), probes.count - 1), ray = min(invocation() - index * probe_rays(), probe_rays() - 1);
  ProbeGrid grid = grid_of_probe(index);
  float spacing = min_of(spacing_of(grid));
  vec3 origin = probe_home(grid, index) + texelFetch(probe_places, table_texel(index), 0).xyz * spacing;
  vec3 direction = probe_direction(ray);
  VoxelHit hit = trace_voxels(origin, vec3(0.0), direction, 1e30, 0u);
  out_hit = uvec4(hit.surfel < 0 ? params.surfels + sky_entry(direction) : lit_surfel(hit, origin, direction));
  /* Heights over the plane are in spacings. What is far away hides nothing between neighbours. */
  bool is_near = hit.surfel >= 0 && hit.distance < 3.0 * max_of(spacing_of(grid));
  out_depth = is_near ? vec4(hit.normal, -dot(hit.normal, direction) * hit.distance / spacing) : vec4(0.0, 0.0, 0.0, 1.0);
}
