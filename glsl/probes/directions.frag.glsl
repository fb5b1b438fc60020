/* probe_direction() as a table. */
#include "probes/grid.glsl"

void main() { out_direction = vec4(probe_direction(invocation()), 0.0); }
