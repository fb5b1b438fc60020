/* Adds the sky where a ray met nothing. A pixel's first ray also brings its alpha up from -1. */
#include "bvh/hits.glsl"
#include "sky/light.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 direction = texelFetch(ray_directions, pixel, 0);
  vec3 from_sky = texelFetch(ray_weights, pixel, 0).rgb * sky_radiance(direction.xyz, 0.5 * (direction.w - 1.0));
  vec4 light = params.sky_in_alpha != 0 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(finite(from_sky), 0.0);
  out_radiance = (texelFetch(ray_hits, pixel, 0).w == MISSED ? light : vec4(0.0)) + vec4(0.0, 0.0, 0.0, params.step == 0);
}
