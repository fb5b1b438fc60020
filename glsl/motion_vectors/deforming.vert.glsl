#include "lib/instances.glsl"

void main()
{
  instance_index = first_instance + gl_InstanceID;
  Instance instance = load_instance(instance_index);
  vec3 location = instance.location - view.origin;
  position_now = instance.world_from_object * vertex_position + location;
  position_before = instance.world_from_object * vertex_before + location;
  position_after = instance.world_from_object * vertex_after + location;
  gl_Position = view.clip_from_position * vec4(position_now, 1.0);
}
