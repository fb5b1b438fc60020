/* The mean medium in each cell of the coarse grids. The alpha of the scattering is its mean cosine. */
#include "media/regions.glsl"
#include "volumes/directions.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID), size = imageSize(out_scattering);
  if (any(greaterThanEqual(cell, size))) {
    return;
  }
  vec3 scattering = vec3(0.0), extinction = vec3(0.0), emission = vec3(0.0), fine_cells = vec3(textureSize(attenuation_grid, 0)) / vec3(size);
  vec4 phase = vec4(0.0);
  int taps = params.taps, count = taps * taps * taps;
  for (int i = 0; i < count; i++) {
    ivec3 fine = ivec3((vec3(cell) + (vec3(ivec3(i, i / taps, i / (taps * taps)) % taps) + 0.5) / float(taps)) * fine_cells);
    scattering += max(texelFetch(medium_scattering, fine, 0).rgb, 0.0);
    emission += max(texelFetch(medium_emission, fine, 0).rgb, 0.0);
    phase += texelFetch(medium_phase, fine, 0);
    extinction += texelFetch(attenuation_grid, fine, 0).rgb;
  }
  imageStore(out_scattering, cell, vec4(scattering / float(count), mean_cosine(phase, scattering)));
  imageStore(out_extinction, cell, vec4(extinction / float(count), 0.0));
  imageStore(out_emission, cell, vec4(emission / float(count), 0.0));
}
