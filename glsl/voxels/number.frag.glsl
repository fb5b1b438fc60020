/* Gives each marked entry of `cells` the number of its patch. */
#include "lib/table.glsl"

void main()
{
  unused = vec4(0.0);
  if (invocation() < params.patches) {
    imageStore(cells, table_texel(int(texelFetch(entries, table_texel(invocation()), 0).r)), uvec4(uint(invocation() + 1)));
  }
}
