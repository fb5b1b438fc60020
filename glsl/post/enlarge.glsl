/* A cubic B-spline from four bilinear taps, so that a small image shows no grid when it is enlarged.
 * Sigg and Hadwiger 2005, "Fast Third-Order Texture Filtering". */
vec4 enlarged(sampler2D small, vec2 uv)
{
  vec2 size = vec2(textureSize(small, 0));
  vec2 place = uv * size - 0.5;
  vec2 f = fract(place), g = 1.0 - f;
  vec2 outer_low = g * g * g / 6.0, outer_high = f * f * f / 6.0;
  vec2 high_weight = outer_high + 2.0 / 3.0 - g * g * (1.0 - 0.5 * g);
  vec2 low = (place - f + 0.5 - outer_low / (1.0 - high_weight)) / size;
  vec2 high = (place - f + 1.5 + outer_high / high_weight) / size;
  return mix(mix(texture(small, low), texture(small, vec2(high.x, low.y)), high_weight.x),
             mix(texture(small, vec2(low.x, high.y)), texture(small, high), high_weight.x),
             high_weight.y);
}
