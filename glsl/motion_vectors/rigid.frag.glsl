#include "motion_vectors/vectors.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_world = is_background(depth_at(pixel));
  vec3 position = position_at(uv_of_pixel(pixel), is_world ? 1.0 : depth_at(pixel));
  vectors = vectors_of(is_world ? -1 : instance_at(pixel), position, position, position, is_world ? 0.0 : 1.0);
}
