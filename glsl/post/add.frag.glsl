/* Tints `source`, to be blended onto another image. */

#include "lib/math.glsl"

void main() { result = finite(vec4(texture(source, screen_uv * params.scale + params.offset).rgb * params.tint, 0.0)); }
