void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  result = texelFetch(image, pixel, 0) * vec4(texelFetch(visibility, pixel, 0).rrr, 1.0);
}
