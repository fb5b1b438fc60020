/* Darkening, with ink on top, as a premultiplied layer. */
#include "gbuffer/normals.glsl"

vec4 layer_at(ivec2 pixel, float lit)
{
  float left = mix(1.0, lit, params.shadows);
#if OCCLUSION
  /* Squared: it darkens a finished picture, which it cannot tell into direct and ambient light. */
  left *= mix(1.0, square(texelFetch(occlusion, pixel, 0).r), params.occlusion);
#endif
  vec4 shade = vec4(0.0, 0.0, 0.0, is_background(depth_at(pixel)) ? 0.0 : 1.0 - left);
#if INK
  vec4 top = texelFetch(ink, pixel, 0);
  return top + shade * (1.0 - top.a);
#else
  return shade;
#endif
}
