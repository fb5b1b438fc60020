/* Lets the depth test skip the pixels that have no ray. */

void main() { gl_FragDepth = float(texelFetch(ray_directions, ivec2(gl_FragCoord.xy), 0).w > 0.0); }
