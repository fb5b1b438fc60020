/* For casters with transparency or culled faces. Partial alpha is dithered, and the shadow filter averages it. */
#include "lib/noise.glsl"
#include "material/mesh.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  float transparency = mean_of(mesh_surface(point).transparency);
  /* Layers need patterns of their own, or two half-clear sheets would cast the shadow of one. */
  uint layer = (uint(instance_index) * 747796405u + (floatBitsToUint(dot(point.true_normal, mesh_position)) >> 14u) * 2891336453u) >> 22u;
  vec2 at = floor(gl_FragCoord.xy);
  float stripes = fract(dot(at, PLASTIC_STEP) + gradient_noise(floor(at / 4.0) + float(layer)) * float(layer & 7u) + float(layer) * GOLDEN_STEP);
#if SOLID_CASTERS
  stripes = 0.55;
#endif
  if (is_culled(point) || transparency > mix(INVISIBLE, 1.0 - INVISIBLE, stripes)) {
    discard;
  }
}
