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

void main()
{
  const float SHARP_ROUGHNESS = 0.2, EDGE_FADE = 0.04;
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  Surface surface = surface_at(pixel);
  Lobe lobe = sharpest_lobe(surface);
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position);

  /* Part of the lobe's width goes into the choice of a facet, and the rest into blurring what the ray finds. */
  float blur = 0.6 * inversesqrt(sqrt(float(view.sample_count))), aperture = blur * square(lobe.roughness);
  vec2 random = interleaved_point(texel, 0, 1);
  float anisotropy = is_second_sharper(surface) ? 0.0 : surface.anisotropy;
  vec3 direction = sample_lobe(lobe, anisotropy, surface.tangent, surface.true_normal, eye, sqrt(1.0 - blur * blur), random);
  ScreenHit hit = trace_ssr_ray(position, direction, params.reach, lobe.roughness < SHARP_ROUGHNESS, fract(61.0 * random.x));

  float width = 2.0 * aperture * hit.distance / pixel_size_at(depth_at(hit.pixel));
  vec4 color = pyramid_blur(lit_image, lit_pyramid, hit.uv, width);
  /* A ray that starts near the image's edge may end as near to it. */
  vec2 inset = min(hit.uv, 1.0 - hit.uv), own_inset = min(uv_of_pixel(pixel), 1.0 - uv_of_pixel(pixel));
  vec2 fades = clamp01(inset / min(own_inset, EDGE_FADE));
  bool is_shown = hit.distance > 0.0 && color.a > 1e-3 && instance_has(instance_at(hit.pixel), INSTANCE_SEEN_BY_GLOSSY);
  float share = is_shown ? fades.x * fades.y : 0.0;

  bool is_left_to_rays = false;
#if TRACED_MISSES
  const float FAINTEST_MIRROR = 0.15, ROUGHEST_POLISH = 0.1;
  bool is_mirror = max_of(lobe.f0) > FAINTEST_MIRROR && lobe.roughness < SHARP_ROUGHNESS;
  /* A surface that the camera sees edge-on shows it a sheen that the mirror does not see. */
  float facing = dot(true_normal_at(hit.pixel), toward_eye(position_of_pixel(hit.pixel)));
  share *= is_mirror ? smoothstep(0.2, 0.5, facing) : 1.0;
  int looks = share > 0.0 && is_mirror ? 24 : 0;
  share = passes_behind(position, direction, hit.distance, looks, fract(61.0 * random.x)) ? 0.0 : share;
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
