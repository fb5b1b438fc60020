/* A render pass that takes a drawing of its own: the UV map, or one of the shader AOVs. */
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  discard_unless_solid(point, mesh_surface(point));
#if AOV < 0
  result = vec4(PASS_ATTRIBUTE(point).xy, 1.0, 1.0);
#else
  result = evaluate_aov(apply_height(point), AOV - 1);
#endif
}
