/* Packs what the gather reads: half of each pixel's streak, and the logarithm of its depth. */

#include "lib/math.glsl"

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy), pixel = here;
  float nearest = texelFetch(depth, here, 0).r;
#ifdef ANTI_ALIASED
  /* A thing's colour reaches a pixel beyond its depth. That fringe must move with it, or its outline stays behind. */
  float own = nearest;
  for (int i = 0; i < 9; i++) {
    ivec2 other = clamp(here + ivec2(i % 3, i / 3) - 1, ivec2(0), textureSize(depth, 0) - 1);
    float z = texelFetch(depth, other, 0).r;
    pixel = z < min(nearest, 0.95 * own) ? other : pixel;
    nearest = all(equal(pixel, other)) ? z : nearest;
  }
#endif
  vec4 vectors = finite(texelFetch(velocity, pixel, 0));
  vec2 arm = 0.5 * (vectors.xy * params.shutter.x + vectors.zw * params.shutter.y);
  arm *= min(1.0, params.limit / max(length(arm), 1e-6));
  result = vec4(arm, log2(max(nearest, 1e-9)), 0.0);
}
