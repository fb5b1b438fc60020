/* Copies one level's table into the table of all levels, from params.first on, and renumbers what it refers to. */
#include "lib/table.glsl"

void main()
{
  int index = invocation() - params.first;
  if (index < 0 || index >= params.count) {
    discard;
  }
  uvec4 entry = texelFetch(own_table, table_texel(index), 0);
  out_entry = entry + uvec4(entry.x == 0u ? 0 : params.first_patch, 0, 0, uint(params.level) << 29u);
}
