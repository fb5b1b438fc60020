/* Raises `flag` wherever something has been drawn. */
void main()
{
  unused = vec4(0.0);
  if (texelFetch(z_buffer, ivec2(gl_FragCoord.xy), 0).r < 1.0) {
    imageStore(flag, ivec2(0), vec4(1.0));
  }
}
