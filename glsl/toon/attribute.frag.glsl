/* An attribute of the meshes: its first two numbers, their change over a pixel, and its last, which is 0 where a mesh
 * lacks it. */
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  vec4 value = PASS_ATTRIBUTE(point);
  float change = sqrt(abs(determinant(mat2(dFdx(value.xy), dFdy(value.xy)))));
  discard_unless_solid(point, mesh_surface(point));
  result = vec4(value.xy, change, value.w);
}
