/* Gives each column's slices to the stretch from the first face of a volume to the last: a Column of media/slices.glsl. */
#include "media/slices.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 first = texelFetch(nearest, pixel, 0).xy, last = texelFetch(farthest, pixel, 0).xy;
  bool starts_inside = texelFetch(face_count, pixel, 0).x > 0.5;
  vec2 shares = vec2(starts_inside ? 0.0 : slice_share(first.y), slice_share(last.y));
  shares = first.x != 0.0 && shares.y > shares.x ? shares : vec2(0.0, 1.0);
  vec2 outer = ceil(params.outer_share * float(slices.count) * vec2(shares.x, 1.0 - shares.y));
  out_column = vec4(shares, outer.x, float(slices.count) - outer.y);
}
