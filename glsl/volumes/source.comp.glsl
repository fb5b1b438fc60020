/* The radiance that each cell adds to a ray in a metre, with its mean extinction in alpha. `out_lobe` tells where that
 * light goes: over the source's mean, it is a lobe of volumes/directions.glsl. */
#include "lib/math.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID);
  if (any(greaterThanEqual(cell, imageSize(out_source)))) {
    return;
  }
  vec4 scattering = texelFetch(cell_scattering, cell, 0);
  vec3 fluence = params.direct * texelFetch(direct_fluence, cell, 0).rgb + params.gathered * texelFetch(gathered_fluence, cell, 0).rgb;
  vec3 flux = params.direct * texelFetch(direct_flux, cell, 0).xyz + params.gathered * texelFetch(gathered_flux, cell, 0).xyz;
  vec3 source = scattering.rgb * fluence + texelFetch(cell_emission, cell, 0).rgb;
  imageStore(out_source, cell, finite(vec4(source, mean_of(texelFetch(cell_extinction, cell, 0).rgb))));
  imageStore(out_lobe, cell, finite(vec4(flux * scattering.a * mean_of(scattering.rgb * fluence) / max(mean_of(fluence), 1e-9), 0.0)));
}
