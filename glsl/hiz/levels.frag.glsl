/* The bounds of blocks of 4, 16 and 64 pixels, side by side, starting at the columns 0, params.columns.x and .y. */

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(fine_bounds, 0) - 1;
  int level = int(texel.x >= params.columns.x) + int(texel.x >= params.columns.y);
  ivec2 first = ivec2(texel.x - (level == 0 ? 0 : params.columns[max(level - 1, 0)]), texel.y) << (2 * level);
  int count = first.y > last.y ? 1 : 1 << (4 * level);
  vec2 bounds = vec2(1e30, -1e30);
  for (int i = 0; i < count; i++) {
    vec2 found = texelFetch(fine_bounds, min(first + ivec2(i & ((1 << (2 * level)) - 1), i >> (2 * level)), last), 0).rg;
    bounds = vec2(min(bounds.x, found.x), max(bounds.y, found.y));
  }
  out_bounds = vec4(bounds, 0.0, 0.0);
}
