/* Keeps the texels that get a reflection ray. */
#include "gbuffer/read.glsl"
#include "gi/lattice.glsl"
#include "ssr/traced.glsl"

void main()
{
  ivec2 pixel = gathering_pixel(ivec2(gl_FragCoord.xy));
  if (is_background(depth_at(pixel)) || ssr_weight(sharpest_lobe(surface_at(pixel))) <= 0.0) {
    discard;
  }
}
