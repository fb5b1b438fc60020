/* Ambient occlusion by rays: the reference for ao/gather.frag.glsl, with the same parameters. */
#include "gbuffer/normals.glsl"
#include "lib/noise.glsl"
#include "bvh/ray.glsl"
#include "bvh/traverse.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = depth_at(pixel), hidden = 0.0;
  float reach = is_background(depth) ? 0.0 : (params.distance > 0.0 ? params.distance : params.reach_pixels * pixel_size_at(depth));
  vec3 position = position_of_pixel(pixel), face_normal = true_normal_at(pixel);
  vec2 noise = sample_noise(gl_FragCoord.xy, 11);
  int rays = 2 * params.slices;
  for (int i = 0; i < rays; i++) {
    float height2 = (float(i) + noise.y) / float(rays);
    vec3 local = vec3(sqrt(1.0 - height2) * unit_circle(TAU * (noise.x + GOLDEN_STEP * float(i))), sqrt(height2));
    vec3 direction = kept_on_side(basis_around(normal_at(pixel)) * local, face_normal, 1.0);
    Hit hit = trace_ray(ray_origin_at(position, face_normal, direction).xyz, direction, 0.0, reach, SHADOW_RAY, params.fades == 0);
    hidden += hit.triangle < 0 ? 0.0 : (params.fades != 0 ? 1.0 - hit.distance / reach : 1.0);
  }
  occlusion = vec4(1.0 - hidden / float(rays));
}
