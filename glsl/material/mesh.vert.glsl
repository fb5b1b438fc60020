/* The vertex stage of every pass that draws the scene's meshes. */
#include "material/closures.glsl"
#include "generated/attributes"
#include "generated/nodes"

void main()
{
  /* W is 1 but in a merged mesh: see render/geometry/batches.py. */
  int entry = first_entry + gl_InstanceID + int(vertex_position.w) - 1;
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
  point_dx = point_dy = blank_point();
  ShadingPoint point = blank_point();
  point.position = position + view.origin;
  point.local_position = vertex_position.xyz;
  read_attributes(point);
  /* The vertex's own normal, not the corner's, or flat-shaded faces would come apart. */
  point.normal = point.true_normal = normal_to_world(SMOOTH_NORMAL(point).xyz);
  point.incoming = toward_eye(position);
  mesh_offset = evaluate_displacement(point);
  position += mesh_offset;
#endif
  mesh_position = position;
  gl_Position = is_left_out ? vec4(0.0, 0.0, 2.0, 1.0) : view.clip_from_position * vec4(position, 1.0);
}
