/* One bounce: each surfel gathers `earlier` along its rays, and reflects that with the lamps' light. The last bounce
 * keeps only what was gathered. */
#include "gi/loops.glsl"
#include "voxels/reflected.glsl"
#include "voxels/transfer.glsl"

vec3 gathered_light(int index, int texels)
{
  vec3 sum = vec3(0.0);
  for (int i = 0; i < texels; i++) {
    ivec2 texel = table_texel(HIT_TEXELS * index + params.first_texel + i);
    uvec4 hits = texelFetch(surfel_hits, texel, 0);
#if VOXEL_TINTS
    uvec4 tints = texelFetch(surfel_tints, texel, 0);
#else
    uvec4 tints = uvec4(0xffffffu);
#endif
    for (int ray = 0; ray < 4; ray++) {
      sum += texelFetch(earlier, table_texel(int(hits[ray])), 0).rgb * unpackUnorm4x8(tints[ray]).rgb;
    }
    BREAK_IF(i + 1 >= texels);
  }
  sum /= float(4 * params.texels);
#if HAS_EMITTERS
  sum += texelFetch(emitter_light, table_texel(index), 0).rgb;
#endif
  return sum;
}

void main()
{
  int index = min(invocation(), max(params.surfels - 1, 0));
  vec4 albedo = albedo_of(load_surfel_material(index));
  vec3 ambient = gathered_light(index, params.texels), behind = vec3(0.0);
#if TRANSLUCENCY
  behind = gathered_light(index ^ 1, albedo.a > 0.0 ? params.texels : 0);
#endif
  vec3 light = params.is_last != 0 ? ambient : reflected_by(index, albedo, ambient, behind);
  out_radiance = invocation() < params.surfels ? finite(vec4(light, 1.0)) : texelFetch(earlier, ivec2(gl_FragCoord.xy), 0);
}
