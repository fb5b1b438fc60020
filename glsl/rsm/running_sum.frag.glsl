/* The sum of the weights up to each texel of its row; or, with OF_ROWS, of those rows' totals up to each row. */

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  float sum = 0.0;
#if OF_ROWS
  for (int y = 0; y <= texel.y; y++) {
    sum += texelFetch(summed, ivec2(textureSize(summed, 0).x - 1, y), 0).r;
  }
#else
  for (int x = 0; x <= texel.x; x++) {
    sum += texelFetch(summed, ivec2(x, texel.y), 0).r;
  }
#endif
  out_sum = vec4(sum);
}
