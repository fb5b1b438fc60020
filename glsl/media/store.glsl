/* Adds a medium to one slice, which runs between the two params.depths. */
#include "lib/medium.glsl"
#include "lib/view.glsl"

vec3 cell_position() { return position_at(gl_FragCoord.xy / view.size, 0.5 * (params.depths.x + params.depths.y)); }

void store_medium(Medium medium, float weight)
{
  out_scattering = finite(vec4(medium.scattering, 0.0) * weight);
  out_extinction = finite(vec4(medium.scattering + medium.absorption, 0.0) * weight);
  out_emission = finite(vec4(medium.emission, 0.0) * weight);
  out_phase = finite(medium.phase * weight);
}
