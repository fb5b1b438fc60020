/* For render/shadows/casters.py. W is the vertex's instance. */
#include "lib/instances.glsl"

void main()
{
  Instance instance = load_instance(int(vertex_position.w));
  vec3 position = instance.world_from_object * vertex_position.xyz + (instance.location - view.origin);
  gl_Position = view.clip_from_position * vec4(position, 1.0);
}
