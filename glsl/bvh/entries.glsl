/* Reads the tables of render/bvh/triangles.py, in which an entry is several texels side by side. */

vec4 entry_texel(sampler2D table, int texels, int index, int texel)
{
  return texelFetch(table, ivec2((index & 2047) * texels + texel, index >> 11), 0);
}
