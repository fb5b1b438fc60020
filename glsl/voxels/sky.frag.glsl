/* A table of radiance in which only the sky shines. Alpha tells surfaces from the sky. */
#include "lib/table.glsl"
#include "sky/light.glsl"
#include "voxels/transfer.glsl"

void main()
{
  const float SKY_BLUR = 0.35; /* A roughness: the rays are too few to find the sky's details. */
  int entry = invocation() - params.surfels;
  out_radiance = entry < 0 ? vec4(0.0, 0.0, 0.0, 1.0) : finite(vec4(sky_radiance(sky_direction_of(max(entry, 0)), SKY_BLUR), 0.0));
}
