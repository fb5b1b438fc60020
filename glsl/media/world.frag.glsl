/* The world's volume in one slice. */
#include "material/closures.glsl"
#include "generated/nodes"
#include "media/store.glsl"

void main()
{
  object = no_instance();
  vec3 position = cell_position(dot(cell_depths(), vec2(0.5)));
  ShadingPoint point = point_dx = point_dy = blank_point();
  point.position = point.local_position = position + view.origin;
  point.normal = point.true_normal = point.incoming = toward_eye(position);
  store_medium(evaluate_volume(point));
}
