/* An image after 0, 1 or 2 halvings, each through a 4x4 tent. Two tents make a 10x10 kernel, whose pairs of texels
 * weigh 1, 4, 6, 4 and 1. Any other number of halvings gives zero. */
vec4 halved(sampler2D image, vec2 uv, int halvings)
{
  int taps = halvings < 0 || halvings > 2 ? 0 : 1 + halvings * halvings;
  vec2 stride = (halvings == 1 ? 1.5 : 1.875) / vec2(textureSize(image, 0));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < taps * taps; i++) {
    float row = floor((float(i) + 0.5) / float(taps));
    vec2 offset = vec2(float(i) - row * float(taps), row) - 0.5 * float(taps - 1), away = abs(offset);
    vec2 weights = halvings == 2 ? (6.0 - away * (1.5 + 0.5 * away)) / 16.0 : vec2(1.0 / float(taps));
    sum += weights.x * weights.y * textureLod(image, uv + offset * stride, 0.0);
  }
  return sum;
}
