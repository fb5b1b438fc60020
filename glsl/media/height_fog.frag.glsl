/* Exponential height fog in one slice, averaged exactly over the slice's length. */
#include "media/store.glsl"

void main()
{
  vec2 depths = cell_depths();
  vec2 heights = vec2(cell_position(depths.x).z, cell_position(depths.y).z) + (view.origin.z - fog.base_height);
  float rise = max(abs(heights.y - heights.x) * fog.falloff, 1e-3);
  /* Far below its base it would overflow, and is opaque long before. */
  float density = fog.density * exp(min(-fog.falloff * min(heights.x, heights.y), 8.0)) * (1.0 - exp(-rise)) / rise;
  Medium medium = clear_air();
  add_scattering(medium, density * fog.color, henyey_greenstein_phase(fog.anisotropy));
  medium.absorption = density * (1.0 - fog.color);
  store_medium(medium);
}
