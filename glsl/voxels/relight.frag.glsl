/* The table of radiance, from the light that has bounced onto each surfel. */
#include "voxels/reflected.glsl"

void main()
{
  int index = min(invocation(), max(params.surfels - 1, 0));
  uvec4 surfel_material = load_surfel_material(index);
  vec4 own = texelFetch(surfel_ambient, ivec2(gl_FragCoord.xy), 0);
  vec3 reflected = reflected_by(index, albedo_of(surfel_material), own.rgb, texelFetch(surfel_ambient, table_texel(index ^ 1), 0).rgb);
  out_radiance = invocation() < params.surfels ? finite(vec4(params.emission * emission_of(surfel_material) + reflected, 1.0)) : own;
}
