/* For the link from each cell to the next along each axis: how much it blocks, and in RGB how much it sends back.
 * All three sources see the same surfaces, so the fullest one counts. The maps are uneven, and count for a little less. */

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec4 fullest = vec4(0.0);
  for (int source = 0; source < 3; source++) {
    vec4 found = texelFetch(blockers, texel + ivec2(3 * source * lpv.size.x, 0), 0) * (source == 2 ? 1.0 : 0.7);
    fullest = found.a > fullest.a ? found : fullest;
  }
  out_link = vec4(fullest.rgb * params.reflects, fullest.a) / max(fullest.a, 1.0);
}
