/* A volume's faces: 1 for a back face or -1 for a front face, and their depth. */
#include "material/mesh.glsl"

void main() { out_face = vec4(mesh_point().is_backfacing ? 1.0 : -1.0, depth_of(mesh_position), 0.0, 0.0); }
