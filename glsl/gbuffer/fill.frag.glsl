/* Writes a material's surface into the G-buffer. */
#include "gbuffer/layout.glsl"
#include "material/mesh.glsl"
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  discard_unless_solid(point, surface);
  out_depth = vec4(depth_of(mesh_position), float(instance_index), 0.0, 0.0);
  out_geometry = pack_geometry(surface, material.index);
  out_colors = pack_colors(surface);
  out_emission = finite(vec4(surface.emission, surface.holdout));
#if WRITES_GLOSS
  out_gloss = pack_gloss(surface);
#endif
#if WRITES_SCATTER
  out_scatter = pack_scatter(surface);
#endif
}
