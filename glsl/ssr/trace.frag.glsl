/* One ray for the sharpest lobe of a pixel: across the screen, and then by reflection_miss().
 * `out_specular_radiance` is as in gi/lobes.glsl. `out_hit` is the share that the screen gave, then the distance to it. */
#include "gbuffer/read.glsl"
#include "gi/flags.glsl"
#include "gi/lattice.glsl"
#include "lib/pyramid.glsl"
#include "ssr/screen_ray.glsl"
#include "ssr/traced.glsl"
#include "ssr/miss.glsl"
#include "bvh/ray.glsl"

const float SHARP_ROUGHNESS = 0.2; /* Below it a reflection shows detail, and takes the exact search through the Hi-Z. */

/* 1, falling to 0 toward the image's edge. A ray that starts near that edge may end as near to it. */
float edge_fade(vec2 start, vec2 end)
{
  const float WIDTH = 0.04; /* Of the image. */
  vec2 fades = clamp01(min(end, 1.0 - end) / min(min(start, 1.0 - start), WIDTH));
  return fades.x * fades.y;
}

#if TRACED_MISSES
/* How far a mirror can trust a hit on the screen, when a traced ray could stand in. */
float mirror_confidence(vec3 position, vec3 direction, ScreenHit hit, float jitter, bool matters)
{
  const int LOOKS = 24;
  /* A surface that the camera sees edge-on shows it a sheen that the mirror does not see. */
  float facing = smoothstep(0.2, 0.5, dot(true_normal_at(hit.pixel), toward_eye(position_of_pixel(hit.pixel))));
  bool is_hidden = passes_behind(position, direction, hit.distance, matters && facing > 0.0 ? LOOKS : 0, jitter);
  return matters ? (is_hidden ? 0.0 : facing) : 1.0;
}
#endif

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  Surface surface = surface_at(pixel);
  Lobe lobe = sharpest_lobe(surface);
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position);

  /* Part of the lobe's width goes into the choice of a facet, and the rest into blurring what the ray finds. */
  float blur = 0.6 * inversesqrt(sqrt(float(view.sample_count))), aperture = blur * square(lobe.roughness);
  vec2 random = interleaved_point(texel, 0, 1);
  float anisotropy = is_second_sharper(surface) ? 0.0 : surface.anisotropy;
  vec3 direction = sample_lobe(lobe, anisotropy, surface.tangent, surface.true_normal, eye, sqrt(1.0 - blur * blur), random);
  float jitter = fract(61.0 * random.x); /* Any large factor makes it independent of the direction. */
  ScreenHit hit = trace_ssr_ray(position, direction, params.reach, lobe.roughness < SHARP_ROUGHNESS, jitter);

  float width = 2.0 * aperture * hit.distance / pixel_size_at(depth_at(hit.pixel));
  vec4 color = pyramid_blur(lit_image, lit_pyramid, hit.uv, width);
  bool is_shown = hit.distance > 0.0 && color.a > 1e-3 && instance_has(instance_at(hit.pixel), INSTANCE_SEEN_BY_GLOSSY);
  float share = is_shown ? edge_fade(uv_of_pixel(pixel), hit.uv) : 0.0;

  bool is_left_to_rays = false;
#if TRACED_MISSES
  const float FAINTEST_MIRROR = 0.15, ROUGHEST_POLISH = 0.1;
  bool is_mirror = max_of(lobe.f0) > FAINTEST_MIRROR && lobe.roughness < SHARP_ROUGHNESS;
  share *= mirror_confidence(position, direction, hit, jitter, is_mirror && share > 0.0);
  is_left_to_rays = share < 1.0 && (max_of(lobe.f0) > FAINTEST_MIRROR || lobe.roughness < ROUGHEST_POLISH);
  out_origin = ray_origin_at(position, surface.true_normal, direction);
  out_direction = is_left_to_rays ? ray_direction_of(direction, sqrt(aperture)) : vec4(0.0);
#endif
  vec4 specular_radiance = reflection_miss(position, surface.true_normal, direction, aperture, share < 1.0 && !is_left_to_rays);
  specular_radiance = is_left_to_rays ? vec4(0.0) : specular_radiance;
  specular_radiance = share > 0.0 ? mix(specular_radiance, vec4(color.rgb / color.a, 0.0), share) : specular_radiance;
  out_specular_radiance = finite(specular_radiance);
  out_hit = vec4(share, min(hit.distance, HALF_MAX), 0.0, 0.0);
}
