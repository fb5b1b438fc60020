/* Resamples with a tent, integrated over each source texel. Every texel then gives the same amount of light wherever
 * it lies, at any ratio of sizes: a moving highlight does not pulse. */

#include "post/bright.glsl"

float tent_integral(float x)
{
  x = clamp(x, -1.0, 1.0);
  return x - 0.5 * x * abs(x);
}

float texel_weight(int texel, float centre, float radius)
{
  return tent_integral((float(texel + 1) - centre) / radius) - tent_integral((float(texel) - centre) / radius);
}

void main()
{
  ivec2 size = textureSize(source, 0);
  vec2 centre = screen_uv * vec2(size);
  vec2 radius = params.radius * vec2(size);
  ivec2 low = max(ivec2(floor(centre - radius)), 0);
  ivec2 high = min(ivec2(ceil(centre + radius)), size);
#ifdef BRIGHT
  float scale = texelFetch(gain, ivec2(0), 0).r;
#endif
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int y = low.y; y < high.y; y++) {
    float row_weight = texel_weight(y, centre.y, radius.y);
    for (int x = low.x; x < high.x; x++) {
      vec4 color = texelFetch(source, ivec2(x, y), 0);
#ifdef BRIGHT
      color.rgb = bright_part(color.rgb * scale, params.limits);
#endif
      float weight = row_weight * texel_weight(x, centre.x, radius.x);
      sum += color * weight;
      total += weight;
    }
  }
  result = finite(sum / total);
}
