/* A coarse grid of the image's directions, from edge to edge. */
#include "panorama/projection.glsl"

void main() { direction = direction_at(floor(gl_FragCoord.xy) * params.spacing + params.offset); }
