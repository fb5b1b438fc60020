/* For a denoiser, what shines by itself has its own colour as its albedo. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 own = texelFetch(emission, pixel, 0).rgb + texelFetch(environment, pixel, 0).rgb;
  result = vec4(clamp(texelFetch(albedo, pixel, 0).rgb + own, 0.0, 1.0), 1.0);
}
