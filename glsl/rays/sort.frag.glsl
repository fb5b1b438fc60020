/* Makes what each ray met its depth, and notes it in `met`. */
#include "bvh/hits.glsl"
#include "lib/table.glsl"

void main()
{
  float steps = texelFetch(ray_hits, ivec2(gl_FragCoord.xy), 0).w;
  gl_FragDepth = steps * MATERIAL_STEP;
  if (steps > 0.0) {
    imageStore(met, table_texel(int(steps)), vec4(1.0));
  }
}
