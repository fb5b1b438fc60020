/* Adds up the surfaces that light passes before it meets an opaque one.
 *
 *   out_density  their optical depth, and the number of sides of glass
 *   out_bending  how far they would turn the light, to first order. The two sides of a pane or a shell cancel. */
#include "material/mesh.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  ivec2 texel = params.corner + 2 * ivec2(gl_FragCoord.xy);
  float opaque = 0.0;
  for (int i = 0; i < 4; i++) {
    opaque = max(opaque, texelFetch(shadow_atlas, texel + ivec2(i & 1, i >> 1), 0).r);
  }
  vec3 passed = surface.transparency + surface.refraction;
  if (is_culled(point) || gl_FragCoord.z > opaque || max_of(passed) < INVISIBLE || is_absent(surface)) {
    discard;
  }
  bool bends = max_of(surface.refraction) > 0.0 && surface.ior != 1.0;
  vec3 outward = point.is_backfacing ? -point.normal : point.normal;
  vec3 bending = (outward - point.incoming * dot(outward, point.incoming)) * (max(surface.ior, 1.0 / surface.ior) - 1.0);
  out_density = finite(vec4(-log(clamp(passed, 1e-4, 4.0)), float(bends)));
  out_bending = bends ? finite(vec4(bending, 0.0)) : vec4(0.0);
}
