/* Mixes each pixel with its neighbours by the areas that edges cut from it, and widens the result from a box to the
 * film's pixel filter. */
#include "lib/math.glsl"

ivec2 inside(ivec2 pixel) { return clamp(pixel, ivec2(0), textureSize(image, 0) - 1); }

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 own = texelFetch(areas, pixel, 0);
  float above = texelFetch(areas, inside(pixel + ivec2(0, 1)), 0).y, right = texelFetch(areas, inside(pixel + ivec2(1, 0)), 0).w;
  vec4 weights = vec4(own.x, above, own.z, right);
  /* Where both directions claim the pixel, they describe the same line. */
  weights *= own.x + above >= own.z + right ? vec4(1.0, 1.0, 0.0, 0.0) : vec4(0.0, 0.0, 1.0, 1.0);
  weights = params.softening + weights * params.has_areas * (1.0 - 4.0 * params.softening);
  color = texelFetch(image, pixel, 0) * (1.0 - dot(weights, vec4(1.0)));
  color += texelFetch(image, inside(pixel - ivec2(0, 1)), 0) * weights.x + texelFetch(image, inside(pixel + ivec2(0, 1)), 0) * weights.y;
  color += texelFetch(image, inside(pixel - ivec2(1, 0)), 0) * weights.z + texelFetch(image, inside(pixel + ivec2(1, 0)), 0) * weights.w;
}
