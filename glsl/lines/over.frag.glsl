/* Lays ink over an image, or the ink's depth over the scene's. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 top = texelFetch(ink, pixel, 0), bottom = texelFetch(image, pixel, 0);
#if DEPTH
  result = vec4(min(top.r, bottom.r), bottom.gba);
#else
  result = top + bottom * (1.0 - top.a);
#endif
}
