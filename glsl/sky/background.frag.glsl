/* The world as the camera sees it. */
#include "sky/world.glsl"

void main() { color = vec4(finite(world_radiance(-toward_eye(position_at(screen_uv, 1.0)))), 1.0); }
