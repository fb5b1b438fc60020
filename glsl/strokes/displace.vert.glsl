/* Draws each vertex as a point into a texel of its own, with its displacement in object space. */
#include "material/closures.glsl"
#include "generated/attributes"
#include "generated/nodes"
#include "material/displace.glsl"

void main()
{
  object = load_instance(params.instance);
  pass_attributes();
  vec3 position = object.world_from_object * vertex_position.xyz + (object.location - view.origin);
  mesh_offset = object.object_from_world * vertex_displacement(position);
  vec2 texel = vec2(ivec2(gl_VertexID % params.size.x, gl_VertexID / params.size.x)) + 0.5;
  gl_Position = vec4(texel / vec2(params.size) * 2.0 - 1.0, 0.0, 1.0);
  gl_PointSize = 1.0;
}
