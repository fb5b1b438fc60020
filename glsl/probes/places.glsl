/* Reads `probe_places`. */
#include "probes/grid.glsl"

/* W is 0 for a probe that was dropped. */
vec4 probe_position(ProbeGrid grid, ivec3 at)
{
  vec4 place = texelFetch(probe_places, table_texel(probe_index(grid, at)), 0);
  return vec4(grid.low + grid.steps * vec3(at) + place.xyz * min_of(spacing_of(grid)), place.w);
}
