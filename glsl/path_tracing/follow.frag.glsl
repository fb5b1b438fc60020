/* Starts the ray of each pixel's mirror or glass, in the layout of bvh/ray.glsl. The W of its origin is the light sets
 * of its surface, and that of its weight its density. */
#include "path_tracing/surfaces.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  PixelSurface seen = pixel_surface(pixel);
  start_pixel(pixel, params.rank, params.sample_bits, 1);
  BsdfSample drawn = sample_lobe(seen.here.surface, seen.here.eye, seen.followed, next_random(), false);
  PathRay ray = ray_from(seen.here, drawn.direction, seen.followed, false, false);
  if (seen.followed == LOBE_TRANSPARENCY) {
    ray.density = texelFetch(ray_weights, pixel, 0).w;
    ray.light_sets = int(texelFetch(ray_origins, pixel, 0).w);
  }
  vec3 weight = finite(seen.throughput * drawn.weight.specular) * (seen.followed == LOBE_REFRACTION ? params.refracts : 1.0);
  bool is_ray = seen.exists && max_of(weight) > 0.0;
  out_origins = vec4(ray.origin, ray.light_sets);
  out_directions = is_ray ? ray_direction_of(ray.direction, max(seen.roughness, drawn.roughness)) : vec4(0.0);
  out_weights = vec4(weight, ray.density);
}
