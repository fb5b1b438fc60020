/* The light that a surfel reflects and lets through. */
#include "voxels/surfels.glsl"

vec3 lamp_light(int index)
{
  ivec2 texel = table_texel(index >> 1);
  return params.lamps * ((index & 1) == 0 ? texelFetch(upper_light, texel, 0).rgb : texelFetch(lower_light, texel, 0).rgb);
}

/* `ambient` and `behind` are all but the lamps' light, on its own side and on the other. */
vec3 reflected_by(int index, vec4 albedo, vec3 ambient, vec3 behind)
{
  vec3 arriving = ambient + lamp_light(index);
#if TRANSLUCENCY
  arriving = mix(arriving, behind + lamp_light(index ^ 1), albedo.a);
#endif
  return albedo.rgb * arriving;
}
