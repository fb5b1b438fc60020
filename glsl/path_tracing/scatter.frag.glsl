/* Adds the light of one path from each pixel's surface, along a lobe that is not followed. */
#include "path_tracing/path.glsl"
#include "path_tracing/surfaces.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  PixelSurface seen = pixel_surface(pixel);
  /* A pixel's draws share out the lobes evenly, and all pixels take about the same lobe in the same draw. */
  start_pixel(pixel, 0, 0, 2);
  float choice = (float(params.draw) + next_random().x) / float(params.draws), rate;
  int lobe = choose_lobe(seen.rates, choice, rate);
  start_pixel(pixel, params.draw, params.path_bits, 3);
  BsdfSample drawn = sample_lobe(seen.here.surface, seen.here.eye, lobe, next_random(), false);
  drawn.weight.specular *= lobe == LOBE_REFRACTION ? params.refracts : 1.0;
  Reflected weight = light_for_camera(seen, scaled_light(drawn.weight, vec3(params.draw_weight / rate), vec3(params.draw_weight / rate)));

  PathRay ray = ray_from(seen.here, drawn.direction, lobe, true, false);
  ray.roughness = max(seen.roughness, drawn.roughness);
  if (lobe == LOBE_TRANSPARENCY) {
    ray.density = texelFetch(ray_weights, pixel, 0).w;
    ray.sky_density = texelFetch(ray_sky_densities, pixel, 0).x;
  }
  Path path = make_Path(ray, vec3(1.0), 1.0, choice, ray.roughness, 0, seen.exists && lobe != LOBE_NONE);
  Gains gains = pixel_gains(pixel);
  vec4 own_gains = lobe <= LOBE_TRANSLUCENT ? gains.diffuse : (lobe <= LOBE_SECOND ? gains.specular : params.passing_gains);
  float limit = params.firefly_limit / max(max_of(radiance_of(seen.here.surface, weight)), 1e-3);
  vec3 radiance = path_radiance(path, own_gains, !(ray.is_glossy && has_classic_highlight(seen.here.surface)), limit);
  out_diffuse = finite(vec4(weight.diffuse * radiance, 0.0));
  out_specular = finite(vec4(weight.specular * radiance, 0.0));
  out_transmitted = finite(vec4(weight.transmitted * radiance, 0.0));
}
