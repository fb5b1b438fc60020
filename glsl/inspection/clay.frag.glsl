#include "inspection/colors.glsl"

void main() { color = shown(vec3(0.4 * clay_at(ivec2(gl_FragCoord.xy)))); }
