/* The vertex stage of every pass that draws the scene's meshes. */
#include "material/closures.glsl"
#include "generated/attributes"
#include "generated/nodes"
#include "material/displace.glsl"

void main()
{
#if THREE_AXES
  int copy = gl_InstanceID / 3;
  mesh_axis = gl_InstanceID % 3;
#else
  int copy = gl_InstanceID;
#endif
  /* W is 1 but in a merged mesh: see render/geometry/batches.py. */
  int entry = first_entry + copy + int(vertex_position.w) - 1;
  int width = textureSize(draw_list, 0).x;
  instance_index = int(texelFetch(draw_list, ivec2(entry % width, entry / width), 0).r);
  bool is_left_out = instance_index < 0;
  object = load_instance(max(instance_index, 0));
  vec3 position = object.world_from_object * vertex_position.xyz + (object.location - view.origin);
  mesh_normal = normal_to_world(vertex_normal);
  mesh_local_position = vertex_position.xyz;
  pass_attributes();
#if BARYCENTRICS
  mesh_parametric = vec2(gl_VertexID % 3 == 1, gl_VertexID % 3 == 2);
#endif
#if DISPLACEMENT
  mesh_offset = vertex_displacement(position);
  position += mesh_offset;
#endif
  mesh_position = position;
#if THREE_AXES
  /* Each copy looks down its axis at a box around the origin, whose corner is the viewport's. */
  vec3 half_size = mesh_axis == 0 ? params.half_size.yzx : (mesh_axis == 1 ? params.half_size.zxy : params.half_size);
  vec3 turned = mesh_axis == 0 ? position.yzx : (mesh_axis == 1 ? position.zxy : position);
  vec4 clip = vec4((turned.xy + half_size.xy) / max_of(half_size) - 1.0, -turned.z / half_size.z, 1.0);
#else
  vec4 clip = view.clip_from_position * vec4(position, 1.0);
#endif
  gl_Position = is_left_out ? vec4(0.0, 0.0, 2.0, 1.0) : clip;
}
