/* Writes the inputs of a material's Toon nodes, where the G-buffer shows that material. */
#include "gbuffer/normals.glsl"
#include "material/coverage.glsl"
#include "material/toon.glsl"
#include "toon/inputs.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  discard_unless_solid(point, surface);
  if (is_background(depth_at(pixel)) || instance_at(pixel) != instance_index || material_at(pixel) != material.index) {
    discard;
  }
  pack_toon_inputs(1.0 - mean_of(surface.transparency), out_colors, out_shading, out_details);
}
