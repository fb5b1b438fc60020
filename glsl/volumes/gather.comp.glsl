/* The light that reaches each cell from the medium of its own region. */
#include "media/regions.glsl"
#include "volumes/directions.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, params.first_slice), size = imageSize(out_fluence);
  if (any(greaterThanEqual(cell, size))) {
    return;
  }
  int region = region_of_cell(cell, size);
  vec3 centre = cell_in_region(cell, size, vec3(0.5)), position = position_in_region(region, centre), fluence = vec3(0.0), flux = vec3(0.0);
  /* Only a cell that scatters is read, or one next to it. */
  float nearby = 0.0;
  for (int i = 0; i < 8; i++) {
    nearby += max_of(region_texel(cell_scattering, region, cell_in_region(cell, size, vec3((ivec3(i) >> ivec3(0, 1, 2)) & 1))).rgb);
  }
  for (int i = 0; i < (nearby > 0.0 ? params.directions : 0); i++) {
    vec3 direction = lattice_direction(i, params.directions, params.shift), sum = vec3(0.0), through = vec3(1.0);
    RegionRay ray = region_ray(region, position, direction, 1e30);
    /* Steps grow evenly in scale, from a part of the mean free path. */
    float first = min(0.3 / max(mean_of(texelFetch(cell_extinction, cell, 0).rgb), 1e-9), 0.05 * ray.span), near = 0.0;
    for (int j = 0; j < params.steps && max_of(through) > 0.002; j++) {
      float far = first * pow(ray.span / first, float(j) / float(params.steps - 1));
      vec3 at = ray.start + ray.heading * 0.5 * (near + far), source = region_texel(volume_source, region, at).rgb;
      vec3 optical_depth = region_texel(cell_extinction, region, at).rgb * (far - near);
      source *= lobe_toward(region_texel(volume_lobe, region, at).xyz / max(mean_of(source), 1e-9), -direction, 0.7);
      sum += source * through * mean_transmittance(optical_depth) * (far - near);
      through *= exp(-optical_depth);
      near = far;
    }
    fluence += sum;
    flux -= direction * mean_of(sum);
  }
  imageStore(out_fluence, cell, finite(vec4(fluence / float(params.directions), 0.0)));
  imageStore(out_flux, cell, finite(vec4(flux / float(params.directions), 0.0)));
}
