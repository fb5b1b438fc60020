/* The nearest transparent surface behind the last layer: its depth, its instance (plus 1/2 for the inside of glass)
 * and its normal. Everitt 2001, "Interactive Order-Independent Transparency". */
#include "lib/packing.glsl"
#include "material/mesh.glsl"
#include "transparency/layers.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  if (!is_peeled(point, surface)) {
    discard;
  }
  float instance = float(instance_index) + (is_inside_of_glass(point, surface) ? 0.5 : 0.0);
  out_layer = vec4(depth_of(mesh_position), instance, octahedral_from(surface.refraction_normal));
}
