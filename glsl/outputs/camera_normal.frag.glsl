/* Normals in the space of Cycles' camera, whose Z points into the scene. */
#include "lib/view.glsl"

void main() { result = vec4(world_to_view(texelFetch(normals, ivec2(gl_FragCoord.xy), 0).xyz) * vec3(1.0, 1.0, -1.0), 1.0); }
