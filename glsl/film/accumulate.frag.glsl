/* Adds one sample to a running mean. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 latest = texelFetch(latest_sample, pixel, 0);
  mean = params.weight >= 1.0 ? latest : mix(texelFetch(earlier_mean, pixel, 0), latest, params.weight);
}
