/* For casters with transparency or culled faces. Partial alpha is dithered, and the shadow filter averages it.
 * Of a TINTED material only the opaque parts count: the rest is left to shadows/tint.frag.glsl. */
#include "lib/noise.glsl"
#include "material/mesh.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
#if TINTED
  float transparency = step(INVISIBLE, max_of(surface.transparency + surface.refraction));
#else
  float transparency = mean_of(surface.transparency);
#endif
  /* Each instance and each band of depth gets a lattice of its own, or two half-clear sheets would cast the shadow
   * of one. */
  float depth = depth_of(mesh_position), band = view.is_orthographic != 0 ? depth / pixel_size_at(1.0) : log(depth) / pixel_size_at(1.0);
  int layer = instance_index + 3 * int(floor(band / 16.0));
  vec2 at = floor(gl_FragCoord.xy);
  at = ((layer & 1) != 0 ? at.yx : at) * vec2(1.0, (layer & 2) != 0 ? -1.0 : 1.0) * float(1 + ((layer >> 3) & 1));
  float stripes = fract(((layer & 4) != 0 ? gradient_noise(at) : dot(at, PLASTIC_STEP)) + float(layer & 255) * GOLDEN_STEP);
#if SOLID_CASTERS
  stripes = 0.55;
#endif
  if (is_culled(point) || transparency > mix(INVISIBLE, 1.0 - INVISIBLE, stripes)) {
    discard;
  }
}
