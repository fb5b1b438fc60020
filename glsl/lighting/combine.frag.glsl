/* Sums the light of the opaque surfaces, in front of the background. Alpha is premultiplied. */
#include "gbuffer/read.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Surface surface = surface_at(pixel);
  vec3 radiance = surface.emission + surface.diffuse * texelFetch(direct_diffuse, pixel, 0).rgb + texelFetch(direct_specular, pixel, 0).rgb;
#if TRANSLUCENCY
  radiance += texelFetch(direct_transmitted, pixel, 0).rgb;
#endif
#if HAS_AMBIENT
  radiance += surface.diffuse * texelFetch(ambient_diffuse, pixel, 0).rgb + texelFetch(ambient_specular, pixel, 0).rgb;
#  if TRANSLUCENCY
  radiance += texelFetch(ambient_transmitted, pixel, 0).rgb;
#  endif
#endif
#if TRANSPARENT_FILM
  vec4 behind = vec4(0.0);
#else
  vec4 behind = vec4(texelFetch(background, pixel, 0).rgb, 1.0);
#endif
  color = finite(is_background(depth_at(pixel)) ? behind : vec4(radiance, clamp01(1.0 - surface.holdout)));
}
