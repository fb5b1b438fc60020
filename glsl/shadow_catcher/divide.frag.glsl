/* The ratio, in which the noise that both means share is gone. It has none of the surfaces' detail, so neither have the
 * denoiser's guides. */
#include "shadow_catcher/ratio.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 with_objects = texelFetch(lit, pixel, 0), without = texelFetch(alone, pixel, 0);
  out_ratio = vec4(caught_ratio(around(lit, pixel), around(alone, pixel).rgb), with_objects.a);
  out_alone = vec4(vec3(with_objects.a), without.a);
  out_albedo = vec4(1.0);
  out_normal = vec4(0.0, 0.0, 1.0, 1.0);
}
