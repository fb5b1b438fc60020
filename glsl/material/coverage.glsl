/* Which fragments a pass with a single depth keeps: the opaque ones, or, if params.alpha_threshold is not negative,
 * those that are at least that opaque, glass included. */
#include "material/mesh.glsl"

void discard_unless_solid(ShadingPoint point, Surface surface)
{
#if CULLS
  if (is_culled(point)) {
    discard;
  }
#endif
#if CUT_OUT || BLENDED || REFRACTION
  float alpha = 1.0 - mean_of(surface.transparency);
  if (params.alpha_threshold < 0.0 ? !is_opaque(surface) : alpha < max(params.alpha_threshold, INVISIBLE)) {
    discard;
  }
#endif
}
