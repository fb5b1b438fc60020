/* Lets the depth test skip the pixels that have no surface, or a material that is lit in another way. */
#include "bvh/entries.glsl"
#include "bvh/hits.glsl"
#include "gbuffer/normals.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel));
  bool is_lit = is_surface && entry_texel(skipped_materials, 1, is_surface ? material_at(pixel) : 0, 0).x == 0.0;
  gl_FragDepth = is_lit ? FIRST_MATERIAL * MATERIAL_STEP : 0.0;
}
