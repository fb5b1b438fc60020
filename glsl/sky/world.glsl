/* Evaluates the world's node tree. */
#include "material/closures.glsl"
#include "generated/nodes"

vec3 world_radiance(vec3 direction)
{
  object = no_instance();
  ShadingPoint point = blank_point();
  point.position = point.local_position = direction;
  point.normal = point.true_normal = point.incoming = -direction;
  point.ray_length = 1e10;
  point_dx = point_dy = blank_point();
  point_dx.position = point_dx.local_position = dFdx(direction);
  point_dy.position = point_dy.local_position = dFdy(direction);
  Surface surface = blank_surface(point.normal, point.normal);
  evaluate_surface(point, surface);
  return surface.emission;
}
