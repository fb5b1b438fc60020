#include "overlay/layer.glsl"

void main() { layer = finite(layer_at(ivec2(gl_FragCoord.xy), 1.0)); }
