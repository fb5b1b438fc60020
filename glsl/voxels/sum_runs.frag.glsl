/* One level of render/gi/sum_tree.py. */
#include "lib/table.glsl"

void main()
{
  int first = invocation() * params.fan_out;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < params.fan_out && first + i < params.count; i++) {
    sum += texelFetch(values, table_texel(first + i), 0);
  }
  out_sum = sum;
}
