/* Spreads diffuse light under the surface, on the screen. Taps are drawn from the profiles of the three colours in turn. */
#include "gbuffer/read.glsl"
#include "lib/noise.glsl"
#include "subsurface/profile.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  scattered = texelFetch(diffuse_light, pixel, 0);
  Surface surface = surface_at(pixel);
  if (is_background(depth_at(pixel)) || surface.subsurface <= 0.0) {
    return;
  }
  vec3 position = position_of_pixel(pixel);
  vec3 width = max(profile_width(surface), 0.01 * pixel_size_at(depth_at(pixel)));
  mat3 frame = basis_around(surface.smooth_normal);
  vec2 noise = sample_noise(gl_FragCoord.xy, 23);
  vec3 sum = scattered.rgb * 1e-6, total = vec3(1e-6);
  for (int i = 0; i < params.taps; i++) {
    float radius = profile_radius(0.99 * (float(i) + noise.y) / float(params.taps)) * width[(i + view.sample_index) % 3];
    vec3 aim = position + frame * vec3(radius * unit_circle(TAU * (noise.x + GOLDEN_STEP * float(i))), 0.0);
    ivec2 other = ivec2(floor(uv_of(aim) * view.size));
    if (is_on_screen(other) && instance_at(other) == instance_at(pixel) && !is_background(depth_at(other))) {
      /* Less the half pixel that rounding adds, or a profile narrower than a pixel would lose its weight. */
      float away = max(abs(dot(position_of_pixel(other) - position, surface.smooth_normal)) - 0.5 * pixel_size_at(depth_at(pixel)), 0.0);
      float through = length(vec2(radius, away));
      vec3 weight = ring_profile(through, width) * radius / max(through, 1e-20) / max(mean_of(ring_profile(radius, width)), 1e-20);
      sum += weight * texelFetch(diffuse_light, other, 0).rgb;
      total += weight;
    }
  }
  scattered.rgb = mix(scattered.rgb, sum / total, surface.subsurface);
}
