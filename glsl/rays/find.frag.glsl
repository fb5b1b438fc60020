/* Traces each pixel's ray. A hit is (distance, leaf, triangle, 1 + material); a miss adds the sky. */
#include "bvh/traverse.glsl"
#include "sky/light.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 direction = texelFetch(ray_directions, pixel, 0);
  bool is_ray = direction.w > 0.0;
  Hit hit = trace_ray(texelFetch(ray_origins, pixel, 0).xyz, direction.xyz, is_ray ? 1e20 : 0.0, params.seen_by, 0, false);
  int part = leaf_details(max(hit.leaf, 0)).w + int(entry_texel(mesh_triangles, 4, hit.triangle, 3).x);
  out_hit = vec4(hit.distance, hit.leaf, hit.triangle, hit.leaf < 0 ? 0.0 : entry_texel(mesh_parts, 4, part, 0).x + 1.0);

  vec3 from_sky = texelFetch(ray_weights, pixel, 0).rgb * sky_radiance(direction.xyz, 0.5 * (direction.w - 1.0));
  out_radiance = params.sky_in_alpha != 0 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(finite(from_sky), 0.0);
  out_radiance = is_ray && hit.leaf < 0 ? out_radiance : vec4(0.0);
}
