/* One direction of a bilateral filter over the traced reflections, which leaves mirrors as they are. Alpha is negative
 * where no ray was traced. */
#include "gbuffer/read.glsl"
#include "gi/lattice.glsl"
#include "ssr/traced.glsl"

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  vec4 own = texelFetch(traced, texel, 0), sum = own * 1e-3;
  vec3 position = position_of_pixel(pixel), normal = normal_at(pixel);
  float alpha = square(sharpest_lobe(surface_at(pixel)).roughness), total = 1e-3;
  /* The lobe's own blur, in pixels, hides the filter's. What the screen did not show is taken to be far away. */
  vec2 hit = texelFetch(hits, texel, 0).xy;
  float pixel_size = pixel_size_at(depth_at(pixel)), pixels_away = hit.x > 0.0 ? hit.y / pixel_size : 0.3 * max_of(view.size);
  float width = clamp01(alpha * pixels_away * params.blur / float(params.stride)), tolerance = float(params.stride) * pixel_size;
  int i = width < 0.02 ? params.radius : -params.radius;
  do {
    ivec2 other = clamp(texel + params.direction * i, ivec2(0), textureSize(traced, 0) - 1);
    vec4 found = texelFetch(traced, other, 0);
    vec3 other_normal = normal_at(gathering_pixel(other));
    float weight = float(min(params.radius + 1 - abs(i), 2 * params.radius - 2)) * pow(width + 1e-9, float(abs(i)));
    weight *= bilateral_weight(position, normal, position_of_pixel(gathering_pixel(other)), other_normal, tolerance);
    weight *= clamp01(2.0 - distance(normal, other_normal) / (alpha + 0.01));
    weight = found.a < 0.0 || width < 0.02 ? 0.0 : weight;
    sum += weight * found;
    total += weight;
  } while (++i <= params.radius);
  out_specular_radiance = finite(sum / total);
}
