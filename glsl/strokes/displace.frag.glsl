/* See displace.vert.glsl. */

void main() { offset = vec4(mesh_offset, 0.0); }
