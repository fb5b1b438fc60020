#include "dof/blur.glsl"

float blur_at(ivec2 pixel)
{
  float z = max(texelFetch(depth, inside(pixel, depth), 0).r, 1e-9);
  return clamp(dot(lens.defocus, vec3(1.0, 1.0 / z, z)), -lens.limit, lens.limit);
}
