/* Which surfaces get a reflection ray of their own. */
#include "gi/lobes.glsl"

/* 1 for a smooth lobe, fading to 0 at params.max_roughness. */
float ssr_weight(Lobe lobe)
{
  float has_lobe = float(max_of(lobe.f0 + lobe.edge) > 0.0);
  return has_lobe * clamp01((params.max_roughness + 0.002 - lobe.roughness) / (0.2 * params.max_roughness + 0.002));
}
