/* The light that reaches each cell's medium from the lamps, the sky and the surfaces. */
#include "gi/lookup.glsl"
#include "shadows/visibility.glsl"
#include "volumes/directions.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, params.first_slice), size = imageSize(out_fluence);
  if (any(greaterThanEqual(cell, size))) {
    return;
  }
  int region = region_of_cell(cell, size);
  bool scatters = max_of(texelFetch(cell_scattering, cell, 0).rgb) > 0.0;
  vec3 centre = position_in_region(region, cell_in_region(cell, size, vec3(0.5))), fluence = vec3(0.0), flux = vec3(0.0);
  IrradianceSH irradiance_sh = irradiance_sh_at(centre, vec3(0.0), scatters);
  float total = 1e-20;
  /* In a dense cell the light falls off from one side to the other, so it is taken at several points. */
  for (int corner = 0; corner < (scatters ? params.corners : 0); corner++) {
    vec3 at = cell_in_region(cell, size, vec3((ivec3(corner) >> ivec3(0, 1, 2)) & 1) * 0.5 + 0.25), position = position_in_region(region, at);
    float weight = mean_of(region_texel(attenuation_grid, region, at).rgb) + 1e-9, blur2 = length_squared(position - centre);
    total += weight;
    for (int i = 0; i < lighting.count; i++) {
      Light light = load_light(i);
      Incident incident = incident_light(light, position, -1);
      float distance2 = length_squared(light.position - position), taming = is_sun(light) ? 1.0 : distance2 / (distance2 + blur2 + 1e-20);
      vec3 added = incident.irradiance * (weight * light_texel(i, 7).x * taming * hard_visibility(light, position, incident.direction) / (4.0 * PI));
      fluence += added;
      flux -= incident.direction * mean_of(added);
    }
    /* The corners share the directions among them. */
    for (int i = 0; i < params.directions / params.corners; i++) {
      vec3 direction = lattice_direction(corner * 3 % params.corners + i * params.corners, params.directions, 0.5);
      vec4 around = evaluate_irradiance(irradiance_sh, direction, 1.0);
      vec3 added = params.surfaces * indirect.strength * around.rgb + around.a * sky_irradiance(direction);
      added *= volume_transmittance(position, direction, 1e30, 12) * weight * float(params.corners) / float(params.directions);
      fluence += added;
      flux -= direction * mean_of(added);
    }
  }
  imageStore(out_fluence, cell, finite(vec4(fluence / total, 0.0)));
  imageStore(out_flux, cell, finite(vec4(flux / total, 0.0)));
}
