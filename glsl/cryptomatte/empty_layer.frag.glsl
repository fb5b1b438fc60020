/* A layer before anything is drawn into it: it leaves as much of the pixel as the last one did. */

void main() { out_layer = vec4(1e10, -1.0, -1.0, texelFetch(nearer_layer, ivec2(gl_FragCoord.xy), 0).w); }
