/* Adds up the rows' histograms. */

void main()
{
  float count = 0.0;
  for (int y = 0; y < textureSize(rows, 0).y; y++) {
    count += texelFetch(rows, ivec2(gl_FragCoord.x, y), 0).r;
  }
  result = vec4(count);
}
