/* Where the brightest thing in each texel of a glimpse was a step ago, as an offset in uv. */

#include "lib/math.glsl"

void main()
{
  vec2 size = vec2(textureSize(image, 0));
  float brightest = -1.0;
  for (int i = 0; i < 9; i++) {
    vec2 uv = screen_uv + vec2(i % 3 - 1, i / 3 - 1) * params.texel;
    ivec2 pixel = ivec2(clamp(uv * size, vec2(0.0), size - 1.0));
    float level = max_of(abs(texelFetch(image, pixel, 0).rgb));
    if (level > brightest) {
      brightest = level;
      result = vec4(finite(texelFetch(vectors, pixel, 0)).xy / size, 0.0, 0.0);
    }
  }
}
