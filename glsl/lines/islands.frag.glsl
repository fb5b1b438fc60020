/* The number and the size of each loose part, where it is seen. A mesh's largest part need not be drawn, so the
 * G-buffer's depth does the hiding. */
#include "material/coverage.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  float depth = depth_of(mesh_position), slack = 0.02 * fwidth(depth) + 4e-6 * abs(depth); /* Two programs round differently. */
  discard_unless_solid(point, mesh_surface(point));
  if (depth > texelFetch(seen_depth, ivec2(gl_FragCoord.xy), 0).r + slack) {
    discard;
  }
  island = vec4(PASS_ATTRIBUTE(point).xy, 0.0, 0.0);
}
