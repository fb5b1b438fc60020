/* Drawn without its material, so the G-buffer says where the instance is really seen. */

#include "motion_vectors/vectors.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  if (is_background(depth_at(pixel)) || instance_at(pixel) != instance_index) {
    discard;
  }
  vectors = vectors_of(instance_index, position_before, position_now, position_after, 1.0);
}
