/* Draws into Blender's overlay buffer, which gets no view transform and is blended over the viewport's picture. */
#include "lib/color.glsl"
#include "lib/math.glsl"
#include "generated/view_transform"

#if IS_PICTURE
vec4 displayed(vec4 pixel)
{
  vec3 light = apply_tone(transformed(params.rec709_from_working, pixel.rgb / (pixel.a > 1e-5 ? pixel.a : 1.0)));
  light = linear_from_srgb(signed_power(srgb_from_linear(light), vec3(1.0 / params.gamma)));
  ivec2 square = ivec2(gl_FragCoord.xy) / 8;
  return vec4(mix(vec3((square.x + square.y) % 2 == 0 ? 0.033 : 0.02), light, clamp01(pixel.a)), 1.0);
}
#else
vec4 displayed(vec4 pixel) { return pixel; }
#endif

void main()
{
  color = displayed(textureLod(image, screen_uv, 0.0));
#if UNDER_BLENDER
  /* Blender has already drawn its outlines, wires and cages into this buffer, and a handler can only blend over
   * them. So they are put back on top. Their colour has the viewport's background added, which min() takes out. */
  vec4 theirs = texelFetch(blenders_overlay, ivec2(screen_uv * vec2(textureSize(blenders_overlay, 0))), 0);
  color.rgb = color.rgb * (1.0 - theirs.a) + min(linear_from_srgb(theirs.rgb), theirs.a) * color.a;
#endif
  float beyond = screen_uv.x * params.width - params.split;
  color = beyond < -1.0 ? vec4(0.0) : (beyond < 0.0 ? vec4(0.8, 0.8, 0.8, 1.0) : color);
}
