/* Makes the material of each corner of `displaced_triangles` its depth. */
#include "bvh/entries.glsl"
#include "bvh/hits.glsl"
#include "lib/table.glsl"

void main()
{
  ivec2 size = textureSize(displaced_triangles, 0);
  vec4 listed = entry_texel(displaced_triangles, 1, min(invocation() / 3, size.x * size.y - 1), 0);
  gl_FragDepth = listed.w * (FIRST_MATERIAL + listed.z) * MATERIAL_STEP;
}
