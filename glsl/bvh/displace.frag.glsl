/* How far one material moves each corner of `displaced_triangles`, in object space; as material/mesh.vert.glsl. */
#include "bvh/point.glsl"
#include "lib/table.glsl"
#include "material/closures.glsl"
#include "generated/nodes"

void main()
{
  out_offset = vec4(0.0);
#if DISPLACEMENT
  ivec2 size = textureSize(displaced_triangles, 0);
  int corner = invocation() % 3;
  vec4 listed = entry_texel(displaced_triangles, 1, min(invocation() / 3, size.x * size.y - 1), 0);
  object = load_instance(int(listed.y));
  point_dx = point_dy = blank_point();
  ShadingPoint point = triangle_point(load_triangle(int(listed.x)), vec3(corner == 0, corner == 1, corner == 2));
  point.position += object.location;
  point.normal = point.true_normal = point.incoming = normal_to_world(SMOOTH_NORMAL(point).xyz);
  out_offset.xyz = object.object_from_world * evaluate_displacement(point);
#endif
}
