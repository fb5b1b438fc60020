/* Writes a material's surface into the G-buffer. */
#include "gbuffer/write.glsl"
#include "material/mesh.glsl"
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  discard_unless_solid(point, surface);
#if ALL_WHITE
  surface = blank_surface(point.true_normal, point.normal);
  surface.diffuse = vec3(1.0);
#endif
  out_depth = vec4(depth_of(mesh_position), float(instance_index), 0.0, 0.0);
  write_surface(surface, material.index);
  out_emission = finite(vec4(surface.emission, surface.holdout));
}
