/* The nearest opaque surface or, with PEELS, the nearest blended one behind the last layer: its depth, its instance,
 * its material, and the share of the pixel that is left for what lies behind it. Glass is opaque, as in Cycles. */
#include "material/mesh.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  float depth = depth_of(mesh_position), left = 0.0;
#if CUT_OUT || BLENDED
  left = clamp01(mean_of(mesh_surface(point).transparency));
#endif
#if PEELS
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 nearer = params.is_first != 0 ? vec4(-1e10, 0.0, 0.0, 1.0) : texelFetch(nearer_layer, pixel, 0);
  float margin = 1e-5 * abs(depth); /* As in transparency/layers.glsl. */
  bool is_next = depth > nearer.x + margin && depth < texelFetch(opaque_layer, pixel, 0).x + margin;
  if (!is_next || is_culled(point) || left < INVISIBLE || left > 1.0 - INVISIBLE) {
    discard;
  }
  left *= nearer.w;
#elif CUT_OUT || BLENDED || CULLS
  if (is_culled(point) || left >= INVISIBLE) {
    discard;
  }
  left = 0.0;
#endif
  /* A holdout hides what is behind it, and is in no matte. */
  bool is_holdout = (object.flags & INSTANCE_HOLDOUT) != 0;
  out_layer = vec4(depth, is_holdout ? vec2(-1.0) : vec2(instance_index, params.material), left);
}
