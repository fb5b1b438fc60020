/* Differential rendering, by ratio: Debevec 1998, "Rendering Synthetic Objects into Real Scenes". The catchers' light in
 * the whole scene, over their light when they are alone, is what the footage must be multiplied by. */
#include "lib/math.glsl"

/* Both are multiplied by the catchers' coverage, which is the alpha of `with_objects`. */
vec3 caught_ratio(vec4 with_objects, vec3 without)
{
  return mix(vec3(1.0), max(with_objects.rgb, 0.0) / max(without, 1e-20), step(1e-7 * with_objects.a + 1e-20, without));
}

ivec2 neighbour(ivec2 pixel, int index, int radius)
{
  int side = 2 * radius + 1;
  return clamp(pixel + ivec2(index % side, index / side) - radius, ivec2(0), textureSize(lit, 0) - 1);
}

/* A draft's smoothed edges uncover pixels in which no sample found a catcher. Their neighbours speak for them. */
const float NEIGHBOUR_WEIGHT = 0.01;

vec4 around(sampler2D mean, ivec2 pixel)
{
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 9; i++) {
    sum += texelFetch(mean, neighbour(pixel, i, 1), 0) * (i == 4 ? 1.0 : NEIGHBOUR_WEIGHT);
  }
  return sum;
}
