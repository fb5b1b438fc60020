/* Spreads diffuse light under the surface. Christensen and Burley 2015, "Approximate Reflectance Profiles for Efficient
 * Subsurface Scattering". Taps are drawn from the profiles of the three colours in turn. */
#include "gbuffer/read.glsl"
#include "lib/noise.glsl"

/* The profile times 2 pi r. */
vec3 ring_profile(float r, vec3 width)
{
  vec3 third = exp(-r / (3.0 * width));
  return (third + third * third * third) / (4.0 * width);
}

/* Golubev 2019, "Sampling Burley's Normalized Diffusion Profiles". */
float profile_radius(float share)
{
  float u = 1.0 - share, g = 1.0 + 4.0 * u * (2.0 * u + sqrt(1.0 + 4.0 * u * u)), root = pow(g, 1.0 / 3.0);
  return 3.0 * log((1.0 + 1.0 / root + root) / (4.0 * u));
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  scattered = texelFetch(diffuse_light, pixel, 0);
  Surface surface = surface_at(pixel);
  if (is_background(depth_at(pixel)) || surface.subsurface <= 0.0) {
    return;
  }
  vec3 position = position_of_pixel(pixel);
  vec3 width = max(surface.subsurface_radius, 0.01 * pixel_size_at(depth_at(pixel)));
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
