/* The nearest transparent surface behind the last layer: its depth, its instance (plus 1/2 for the inside of glass)
 * and its normal. Everitt 2001, "Interactive Order-Independent Transparency".
 *
 * For path tracing it is a whole G-buffer, and in place of the normal it tells whether it hides what is behind it. */
#include "lib/packing.glsl"
#include "material/mesh.glsl"
#include "transparency/layers.glsl"
#if PATH_TRACED
#  include "gbuffer/write.glsl"
#endif

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  if (!is_peeled(point, surface)) {
    discard;
  }
  float instance = float(instance_index) + (is_inside_of_glass(point, surface) ? 0.5 : 0.0);
#if PATH_TRACED
  out_depth = vec4(depth_of(mesh_position), instance, bends_light(surface) && max_of(surface.transparency) <= 0.0 && material.depth_fade <= 0.0, 0.0);
  out_transmission = pack_transmission(surface, point.is_backfacing);
  write_surface(surface, material.index);
#else
  out_depth = vec4(depth_of(mesh_position), instance, octahedral_from(surface.refraction_normal));
#endif
}
