/* One texel: which of 32 lights reach one of the 8 x 8 x 8 blocks of a level. It is laid out like light_culling/cull.frag.glsl's. */
#include "voxels/grid.glsl"

void main()
{
  int words = (lighting.count + 31) / 32, word = int(gl_FragCoord.y) % words;
  ClipmapLevel level = load_level(int(gl_FragCoord.y) / words);
  vec3 block = vec3((ivec3(gl_FragCoord.x) >> ivec3(0, 3, 6)) & 7), size = vec3(level.size) * level.cell / 8.0;
  vec3 low = level.low + block * size;
  uint bits = 0u;
  for (int i = word * 32; i < min(word * 32 + 32, lighting.count); i++) {
    vec4 sphere = texelFetch(lights, ivec2(6, i), 0);
    vec3 centre = sphere.xyz - voxels.anchor;
    /* A cell belongs to the block of its centre, and its surfels may stick out. */
    bits |= uint(distance(centre, clamp(centre, low, low + size)) <= sphere.w + 3.0 * level.cell) << uint(i & 31);
  }
  mask = uvec4(bits);
}
