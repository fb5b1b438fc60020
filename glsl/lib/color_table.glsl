/* Look-up tables, interpolated by hand: hardware filters are trilinear and keep only 8 bits of a fraction. */

#include "lib/math.glsl"

/* Kasson et al. 1995, "Performing color space conversions with three-dimensional linear interpolation". */
vec3 tetrahedral(sampler3D table, vec3 c)
{
  int last = textureSize(table, 0).x - 1;
  vec3 place = clamp01(c) * float(last);
  ivec3 base = min(ivec3(place), last - 1);
  vec3 f = place - vec3(base);
  float most = max_of(f), least = min_of(f), middle = f.x + f.y + f.z - most - least;
  /* The path from corner to corner steps along the axis with the largest fraction first. */
  ivec3 first = f.x == most ? ivec3(1, 0, 0) : (f.y == most ? ivec3(0, 1, 0) : ivec3(0, 0, 1));
  ivec3 second = f.z == least ? ivec3(1, 1, 0) : (f.y == least ? ivec3(1, 0, 1) : ivec3(0, 1, 1));
  return texelFetch(table, base, 0).rgb * (1.0 - most) + texelFetch(table, base + first, 0).rgb * (most - middle) +
         texelFetch(table, base + second, 0).rgb * (middle - least) + texelFetch(table, base + 1, 0).rgb * least;
}

vec3 curve_entry(sampler2D table, int index)
{
  int width = textureSize(table, 0).x;
  return texelFetch(table, ivec2(index % width, index / width), 0).rgb;
}

/* Three curves of `count` entries, wrapped into the rows of `table`. */
vec3 through_curves(sampler2D table, int count, vec3 c)
{
  vec3 place = clamp01(c) * float(count - 1);
  ivec3 i = min(ivec3(place), count - 2);
  vec3 below = vec3(curve_entry(table, i.r).r, curve_entry(table, i.g).g, curve_entry(table, i.b).b);
  vec3 above = vec3(curve_entry(table, i.r + 1).r, curve_entry(table, i.g + 1).g, curve_entry(table, i.b + 1).b);
  return mix(below, above, place - vec3(i));
}
