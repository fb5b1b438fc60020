/* Each probe's nine coefficients, convolved with the cosine: the light of surfaces, and in alpha the luminance of the
 * sky that it sees. */
#include "lib/sh.glsl"
#include "probes/grid.glsl"

void main()
{
  int index = min(invocation(), probes.count - 1), ray = 0;
  unused = vec4(0.0);
  vec4 sums[9];
  for (int i = 0; i < 9; i++) {
    sums[i] = vec4(0.0);
  }
  do {
    int seen = int(texelFetch(probe_hits, table_texel(index * probe_rays() + ray), 0).r);
    vec4 radiance = texelFetch(surfel_radiance, table_texel(seen), 0);
    radiance = radiance.a > 0.0 ? vec4(radiance.rgb, 0.0) : vec4(0.0, 0.0, 0.0, luminance(radiance.rgb));
    float basis[9];
    sh_basis(texelFetch(probe_directions, ivec2(ray, 0), 0).xyz, basis);
    for (int i = 0; i < 9; i++) {
      sums[i] += radiance * basis[i];
    }
  } while (++ray < probe_rays());
  for (int i = 0; i < 9; i++) {
    imageStore(out_harmonics, table_texel(9 * index + i), finite(sums[i] * (sh_lambert(i) * 4.0 * PI / float(probe_rays()))));
  }
}
