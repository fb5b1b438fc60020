/* The baked materials' emission, as floats that can be read back. Alpha is 0 where there is none. */
#include "lib/packing.glsl"

void main()
{
  vec3 radiance = finite(unpack_rgbe(texelFetch(baked_surfaces, ivec2(gl_FragCoord.xy), 0).w));
  emission = vec4(radiance, max_of(radiance) > 0.0);
}
