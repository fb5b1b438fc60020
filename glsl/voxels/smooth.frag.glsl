/* One direction of a filter along surfaces, two surfels to each side. Neighbours' rays fill each other's gaps. */
#include "lib/table.glsl"

void main()
{
  int index = min(invocation(), max(params.surfels - 1, 0));
  vec4 own = texelFetch(noisy, ivec2(gl_FragCoord.xy), 0), sum = vec4(own.rgb, 1.0);
  uvec4 links = texelFetch(surfel_neighbours, table_texel(index), 0);
  for (int side = 0; side < 2; side++) {
    int which = 2 * params.direction + side, near = int(links[which]) - 1;
    int far = near < 0 ? -1 : int(texelFetch(surfel_neighbours, table_texel(max(near, 0)), 0)[which]) - 1;
    sum += vec4(texelFetch(noisy, table_texel(max(near, 0)), 0).rgb, 1.0) * (near < 0 ? 0.0 : 0.8);
    sum += vec4(texelFetch(noisy, table_texel(max(far, 0)), 0).rgb, 1.0) * (far < 0 ? 0.0 : 0.4);
  }
  out_ambient = invocation() < params.surfels ? vec4(sum.rgb / sum.a, 1.0) : own;
}
