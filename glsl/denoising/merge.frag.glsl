/* Takes the denoised light where there was noise. The background, emitters and cel shading stay exactly as they are. */
#include "denoising/guides.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 own = texelFetch(noisy, pixel, 0);
  vec3 light = texelFetch(cleaned, pixel, 0).rgb;
  if (params.is_demodulated != 0) {
    light = light * modulation_at(pixel) + finite(own.rgb) - texelFetch(foreground, pixel, 0).rgb;
  }
  color = vec4(mix(own.rgb, light, clamp01(4.0 * texelFetch(guide_normal, pixel, 0).a)), own.a);
}
