/* Halves the image. A texel takes the blur of the nearest thing within a pixel of it, so that no colour of a sharp
 * thing is ever spread with what lies behind it. */

#include "dof/thin_lens.glsl"

void main()
{
  ivec2 corner = 2 * ivec2(gl_FragCoord.xy);
  float nearest = lens.limit, farthest = -lens.limit;
  for (int i = 0; i < 16; i++) {
    float blur = blur_at(corner + ivec2(i % 4, i / 4) - 1);
    nearest = min(nearest, blur);
    farthest = max(farthest, blur);
  }
  small_color = finite(texture(image, vec2(corner + 1) / vec2(textureSize(image, 0))));
  small_blur = vec4(nearest);
  /* Only an outline spreads over something else. In texels. */
  outline = vec4(in_front(nearest, farthest) > 0.0 ? 0.5 * abs(nearest) : 0.0, 0.0, 0.0, 0.0);
}
