/* One direction of a filter over soft shadows. It smooths the ratio of shadowed to unshadowed light, so shading stays
 * sharp: Heitz et al. 2018, "Combining Analytic Direct Illumination and Stochastic Shadows". It reaches no farther than
 * a part of the penumbra, and across no step that is larger than the noise.
 *
 *   penumbras  the unshadowed diffuse and specular light; the ratio's standard deviation; the penumbra's radius in pixels */
#include "gbuffer/read.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy), last = ivec2(view.size) - 1;
  vec4 own = texelFetch(penumbras, pixel, 0), diffuse = texelFetch(noisy_diffuse, pixel, 0), specular = texelFetch(noisy_specular, pixel, 0);
  vec3 position = position_of_pixel(pixel), plane = true_normal_at(pixel);
  float tolerance = 2.0 * pixel_size_at(depth_at(pixel)), ratio = mean_of(diffuse.rgb) / max(own.x, 1e-9);
  vec3 diffuse_sum = diffuse.rgb, specular_sum = specular.rgb;
  vec2 total = own.xy;
  for (int i = 0; i < 2 * params.radius; i++) {
    int away = (i >> 1) + 1;
    ivec2 at = clamp(pixel + params.direction * ((i & 1) == 0 ? away : -away), ivec2(0), last);
    vec4 other = texelFetch(penumbras, at, 0);
    vec3 other_diffuse = texelFetch(noisy_diffuse, at, 0).rgb;
    float step_between = abs(mean_of(other_diffuse) / max(other.x, 1e-9) - ratio) / max(max(own.z, other.z), 1e-6);
    float weight = clamp01(0.5 * max(own.w, other.w) + 0.5 - float(away)) * clamp01(2.0 - 0.25 * step_between);
    weight *= clamp01(2.0 - abs(dot(position_of_pixel(at) - position, plane)) / tolerance * 2.0);
    /* No pixel counts for more than this one does, or a highlight would decide for all around it. */
    vec2 weights = weight * min(own.xy / max(other.xy, 1e-9), 1.0);
    diffuse_sum += weights.x * other_diffuse;
    specular_sum += weights.y * texelFetch(noisy_specular, at, 0).rgb;
    total += weights * other.xy;
  }
  out_diffuse = own.x > 1e-4 ? finite(vec4(diffuse_sum * (own.x / total.x), mean_of(diffuse_sum) / total.x)) : diffuse;
  out_specular = own.y > 1e-4 ? finite(vec4(specular_sum * (own.y / total.y), specular.a)) : specular;
}
