#include "post/enlarge.glsl"

vec3 apply_glow(vec3 color, vec2 uv) { return color + enlarged(glow, uv).rgb; }
