/* The opaque surfaces at several points of each pixel, unshaded. */
#include "material/coverage.glsl"
#include "antialias/subpixel.glsl"

void main()
{
  ShadingPoint point = mesh_point();
#if CULLS || CUT_OUT || BLENDED || REFRACTION
  discard_unless_solid(point, mesh_surface(point));
#endif
  out_subpixel = vec4(depth_of(mesh_position), pack_subpixel(point.normal, instance_index), 0.0, 0.0);
}
