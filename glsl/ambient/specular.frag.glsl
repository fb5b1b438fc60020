/* Ambient specular light: from a pixel's own reflection ray if it has one, otherwise from what was gathered. */
#include "gbuffer/read.glsl"
#include "gi/lattice.glsl"
#include "ssr/traced.glsl"

#if REFLECTED
/* Alpha is negative if no ray near the pixel serves it. */
vec4 traced_at(ivec2 pixel, vec3 position)
{
#  if HALF_RESOLUTION
  vec2 at = vec2(pixel - params.offset) / float(params.stride), within = fract(at);
  vec4 sum = vec4(0.0);
  float total = 0.0, tolerance = 2.0 * pixel_size_at(depth_at(pixel));
  for (int i = 0; i < 4; i++) {
    ivec2 texel = clamp(ivec2(floor(at)) + ivec2(i & 1, i >> 1), ivec2(0), textureSize(traced, 0) - 1), other = gathering_pixel(texel);
    vec4 found = texelFetch(traced, texel, 0);
    vec2 weights = mix(1.0 - within, within, vec2(i & 1, i >> 1));
    float weight = bilateral_weight(position, smooth_normal_at(pixel), position_of_pixel(other), smooth_normal_at(other), tolerance);
    weight = found.a < 0.0 ? 0.0 : weight * (weights.x * weights.y + 1e-3);
    sum += weight * found;
    total += weight;
  }
  return total > 0.0 ? sum / total : vec4(-1.0);
#  else
  return texelFetch(traced, pixel, 0);
#  endif
}
#endif

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Surface surface = surface_at(pixel);
  vec3 position = position_of_pixel(pixel);
  vec4 first = texelFetch(gathered_specular_radiance, pixel, 0), second = first;
#if REFLECTED
  vec4 own = traced_at(pixel, position), sharpest = mix(first, own, own.a < 0.0 ? 0.0 : ssr_weight(sharpest_lobe(surface)));
  second = is_second_sharper(surface) ? sharpest : mix(first, sharpest, ssr_weight(surface.second));
  first = is_second_sharper(surface) ? first : sharpest;
#endif
  vec4 parts = vec4(1.0, 1.0, 1.0, params.sky);
  vec3 light = glossy_light(surface, toward_eye(position), first * parts, second * parts, texelFetch(ambient_diffuse, pixel, 0).rgb);
  out_specular = is_background(depth_at(pixel)) ? vec4(0.0) : finite(vec4(light, 0.0));
}
