/* Adds the light of one path from each pixel's surface, along a lobe that is not followed.
 *
 * To fill the radiance cache, each path starts at the camera instead, and the outputs are its three records. The two
 * share a program because compiling the path takes most of a first image's time. */
#include "path_tracing/path.glsl"
#include "path_tracing/surfaces.glsl"

/* `weight` is what the surface makes of the path's radiance. */
Path path_from_surface(ivec2 pixel, PixelSurface seen, out int lobe, out Reflected weight)
{
  /* A pixel's draws share out the lobes evenly, and all pixels take about the same lobe in the same draw. */
  start_pixel(pixel, 0, 0, 2);
  float choice = (float(params.draw) + next_random().x) / float(params.draws), rate;
  lobe = choose_lobe(seen.rates, choice, rate);
  start_pixel(pixel, params.draw, params.path_bits, 3);
  BsdfSample drawn = sample_lobe(seen.here.surface, seen.here.eye, lobe, next_random(), false);
  drawn.weight.specular *= lobe == LOBE_REFRACTION ? params.refracts : 1.0;
  weight = light_for_camera(seen, scaled_light(drawn.weight, vec3(1.0 / (params.path_rate * rate)), vec3(1.0 / (params.path_rate * rate))));
  PathRay ray = ray_from(seen.here, drawn.direction, lobe, true, false);
  ray.roughness = max(seen.roughness, drawn.roughness);
  if (lobe == LOBE_TRANSPARENCY) {
    ray.density = texelFetch(ray_weights, pixel, 0).w;
    ray.sky_density = followed_sky_density(ray);
  }
  float strength = max_of(seen.throughput * radiance_of(seen.here.surface, drawn.weight));
  bool is_ray = seen.exists && lobe != LOBE_NONE && max_of(drawn.weight.diffuse + drawn.weight.specular + drawn.weight.transmitted) > 0.0;
  return make_Path(ray, vec3(1.0), 1.0, choice, ray.roughness, 0, strength < FAINTEST_MIRROR, is_ray);
}

Path path_from_camera(ivec2 pixel)
{
  start_sequence(pixel, 0, 0, 0);
  vec3 origin = position_at((vec2(pixel) + next_random()) / view.size, view.near);
  PathRay ray = scattered_ray(origin, -toward_eye(origin), true, -1.0, 0);
  return make_Path(ray, vec3(1.0), 1.0, gradient_noise(vec2(pixel / 8)), 0.0, 0, false, true);
}

void write_records(vec3 latest)
{
  vec3 before = legs.light[0] + legs.throughput[0] * latest;
  out_diffuse = vec4(finite(latest), legs.keys.x);
  out_specular = vec4(finite(before), legs.keys.y);
  out_transmitted = vec4(finite(legs.light[1] + legs.throughput[1] * before), legs.keys.z);
}

void main()
{
  bool fills_cache = params.cache_use == FILLS_CACHE;
  ivec2 pixel = ivec2(gl_FragCoord.xy), own = fills_cache ? ivec2(0) : pixel;
  legs = make_Legs(mat3(0.0), mat3(0.0), vec3(0.0), 0);
  PixelSurface seen = pixel_surface(own);
  int lobe;
  Reflected weight;
  Path path = path_from_surface(own, seen, lobe, weight);
  Gains all_gains = pixel_gains(own);
  vec4 gains = lobe <= LOBE_TRANSLUCENT ? all_gains.diffuse : (lobe <= LOBE_SECOND ? all_gains.specular : params.passing_gains);
  float limit = params.firefly_limit / max(max_of(radiance_of(seen.here.surface, weight)), 1e-3);
  bool sees_lamps = !(path.ray.is_glossy && has_classic_highlight(seen.here.surface));
  if (fills_cache) {
    path = path_from_camera(pixel);
    gains = vec4(1.0);
    limit = params.firefly_limit;
    rasterised_instance = NO_INSTANCE;
  }
  if (!path.goes_on) {
    discard;
  }
  vec3 radiance = path_radiance(path, gains, sees_lamps, limit);
  out_diffuse = finite(vec4(weight.diffuse * radiance, 0.0));
  out_specular = finite(vec4(weight.specular * radiance, 0.0));
  out_transmitted = finite(vec4(weight.transmitted * radiance, 0.0));
  if (fills_cache) {
    write_records(radiance);
  }
}
