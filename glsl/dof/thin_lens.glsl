#include "dof/blur.glsl"

float blur_at(ivec2 pixel)
{
  float z = max(texelFetch(depth, inside(pixel, depth), 0).r, 1e-9);
  float blur = clamp(dot(lens.defocus, vec3(1.0, 1.0 / z, z)), -lens.limit, lens.limit);
  /* Cells of less than a pixel overlap a little, or a highlight that few samples hit would sparkle. */
  return lens.is_cell == 0 ? blur : sign(blur) * max(abs(blur), min(1.7 * abs(blur), 1.4));
}
