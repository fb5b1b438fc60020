/* Adds a medium to the slice params.slice. */
#include "lib/medium.glsl"
#include "media/slices.glsl"

/* Where this cell begins and ends. */
vec2 cell_depths()
{
  Column column = load_column(ivec2(gl_FragCoord.xy));
  return vec2(slice_edge(column, params.slice), slice_edge(column, params.slice + 1));
}

vec3 cell_position(float depth) { return position_at(gl_FragCoord.xy / view.size, depth); }

void add_medium(inout Medium sum, Medium medium, float weight)
{
  sum.scattering += medium.scattering * weight;
  sum.absorption += medium.absorption * weight;
  sum.emission += medium.emission * weight;
  sum.phase += medium.phase * weight;
}

void store_medium(Medium medium)
{
  out_scattering = finite(vec4(medium.scattering, 0.0));
  out_extinction = finite(vec4(medium.scattering + medium.absorption, 0.0));
  out_emission = finite(vec4(medium.emission, 0.0));
  out_phase = finite(medium.phase);
}
