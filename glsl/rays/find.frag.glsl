/* Traces each pixel's ray; see bvh/hits.glsl. */
#include "bvh/hits.glsl"
#include "bvh/traverse.glsl"
#include "bvh/triangles.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 direction = texelFetch(ray_directions, pixel, 0);
  Hit hit = trace_ray(texelFetch(ray_origins, pixel, 0).xyz, direction.xyz, 0.0, direction.w > 0.0 ? UNLIMITED_REACH : 0.0, GLOSSY_RAY, false);
  float material_step = FIRST_MATERIAL + float(load_triangle(max(hit.triangle, 0)).material_index);
  out_hits = hit.triangle < 0 ? vec4(0.0, 0.0, 0.0, MISSED) : vec4(hit.distance, hit.instance, hit.triangle, material_step);
  out_barycentrics = vec4(hit.barycentrics, 0.0, 0.0);
}
