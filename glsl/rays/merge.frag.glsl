/* Adds traced rays to the screen's reflections, for the share that the screen did not give. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 light = texelFetch(traced, pixel, 0);
  result = texelFetch(specular_radiance, pixel, 0) + (light.a < 0.0 ? vec4(0.0) : light * (1.0 - texelFetch(shares, pixel, 0).r));
}
