/* Smith 1978, "Color Gamut Transform Pairs". Hue runs from 0 to 1. */

float hue_of(vec3 color)
{
  float top = max_of(color), chroma = top - min_of(color);
  vec3 slopes = (color.gbr - color.brg) / chroma;
  float sixths = color.r == top ? slopes.r : color.g == top ? slopes.g + 2.0 : slopes.b + 4.0;
  return chroma > 0.0 ? fract(sixths / 6.0) : 0.0;
}

vec3 pure_hue(float hue)
{
  return clamp01(abs(fract(hue + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0);
}

vec3 hsv_from_color(vec3 color)
{
  float top = max_of(color);
  return top != 0.0 ? vec3(hue_of(color), (top - min_of(color)) / top, top) : vec3(0.0);
}

/* In Blender a hue outside of 0 to 1 does not wrap: it repeats the last sixth, from magenta to red. */
vec3 color_from_hsv(vec3 hsv)
{
  float hue = hsv.x < 0.0 || hsv.x > 1.0 ? (5.0 + fract(hsv.x * 6.0)) / 6.0 : hsv.x;
  return hsv.z * (1.0 + hsv.y * (pure_hue(hue) - 1.0));
}

vec3 hsl_from_color(vec3 color)
{
  float top = max_of(color), bottom = min_of(color), sum = top + bottom;
  float saturation = top > bottom ? (top - bottom) / (sum > 1.0 ? 2.0 - sum : sum) : 0.0;
  return vec3(hue_of(color), saturation, min(sum * 0.5, 1.0));
}

vec3 color_from_hsl(vec3 hsl)
{
  float chroma = hsl.y * (1.0 - abs(2.0 * hsl.z - 1.0));
  return hsl.z + chroma * (pure_hue(clamp01(hsl.x)) - 0.5);
}

vec3 shift_hsv(vec3 color, float hue, float saturation, float value)
{
  vec3 hsv = hsv_from_color(color);
  return color_from_hsv(vec3(fract(hsv.x + hue + 0.5), clamp01(hsv.y * saturation), hsv.z * value));
}

/* `base` with a share of the hue, saturation and value of `donor`. Grey has no hue to give or to saturate. */
vec3 borrow_hsv(vec3 base, vec3 donor, vec3 shares)
{
  vec3 own = hsv_from_color(base), other = hsv_from_color(donor);
  bool lacks_hue = shares.x != 0.0 ? other.y == 0.0 : shares.y != 0.0 && own.y == 0.0;
  return lacks_hue ? base : color_from_hsv(mix(own, other, shares));
}
