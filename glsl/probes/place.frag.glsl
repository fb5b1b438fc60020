/* Moves each probe out of solids and off surfaces. The result is its offset, in spacings, and 1; or 0 if it is buried. */
#include "probes/grid.glsl"
#include "voxels/trace.glsl"

void main()
{
  const float FARTHEST_MOVE = 0.45, CLEARANCE = 0.12;
  int index = min(invocation(), probes.count - 1);
  ProbeGrid grid = grid_of_probe(index);
  vec3 home = probe_home(grid, index), way_out = vec3(0.0), push = vec3(0.0);
  float spacing = min_of(spacing_of(grid)), nearest_exit = 1e9, earlier = 0.0;
  int backs = 0, i = 0;
  bool is_inside = false;
  do {
    vec3 direction = from_axis(vec3(0.0, 0.0, (i & 1) == 0 ? 1.0 : -1.0), i >> 1);
    VoxelHit hit = trace_voxels(home, vec3(0.0), direction, 2.0 * spacing, 0u);
    float away = hit.surfel < 0 ? 1e9 : hit.distance / spacing, to_back = hit.is_back ? away : 1e9;
    /* A room whose normals point outward is all backs too, so only what is narrow counts as a solid. */
    is_inside = is_inside || ((i & 1) == 1 && earlier + to_back < 1.5);
    earlier = to_back;
    backs += int(to_back < 1e9);
    way_out = to_back < nearest_exit ? direction : way_out;
    nearest_exit = min(nearest_exit, to_back);
    push -= direction * max(CLEARANCE - away, 0.0);
  } while (++i < params.directions);
  bool escapes = is_inside && nearest_exit + CLEARANCE < FARTHEST_MOVE;
  out_place = vec4(escapes ? way_out * (nearest_exit + CLEARANCE) : push, float(escapes || !is_inside || backs < 6));
}
