#include "pyramid/halved.glsl"

void main() { color = halved(image, screen_uv, params.halvings); }
