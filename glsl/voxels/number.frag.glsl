/* Numbers the marked entries of `cells`, axis by axis and with neighbours together, and lists each patch's entry. */
#include "voxels/sum_tree.glsl"

void main()
{
  int index = invocation(), axis = int(index >= params.firsts.y) + int(index >= params.firsts.z);
  int entry = 3 * entry_at_sum(float(index - params.firsts[axis]), axis, params.cells) + axis;
  if (index < params.patches) {
    imageStore(cells, table_texel(entry), uvec4(uint(index + 1)));
  }
  out_entry = vec4(float(entry));
}
