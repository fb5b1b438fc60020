/* The light that is left when a part of it is taken away. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  result = vec4(texelFetch(whole, pixel, 0).rgb - texelFetch(removed, pixel, 0).rgb, 1.0);
}
