/* The depth of the opaque surfaces, for nodes that look at their surroundings. */
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  discard_unless_solid(point, mesh_surface(point));
  out_depth = vec4(depth_of(mesh_position), float(instance_index), 0.0, 0.0);
}
