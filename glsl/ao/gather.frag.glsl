#include "gbuffer/normals.glsl"
#include "ao/visibility.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = depth_at(pixel), visibility = 1.0;
  if (!is_background(depth)) {
    float reach = params.distance > 0.0 ? params.distance : params.reach_pixels * pixel_size_at(depth);
    visibility = gtao_visibility(make_GtaoQuery(position_of_pixel(pixel), normal_at(pixel), true_normal_at(pixel), reach,
                                              params.fades != 0, -1, params.slices));
  }
  occlusion = vec4(visibility);
}
