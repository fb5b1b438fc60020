/* On a coarse grid, adds the mean light around each point: the sky's and the surfaces', each times its weight in
 * `params`. Alpha is how much of it lies ahead rather than behind. */
#include "gi/lookup.glsl"
#include "media/attenuation.glsl"
#include "media/slices.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID);
  vec3 at = (vec3(cell) + 0.5) / vec3(imageSize(out_ambient));
  if (max_of(at) > 1.0) {
    return;
  }
  vec3 position = position_at(at.xy, slice_depth(at.z));
  mat3 frame = basis_around(-toward_eye(position));
  IrradianceSH irradiance_sh = irradiance_sh_at(position, vec3(0.0));
  vec3 sum = vec3(0.0);
  float ahead = 0.0;
  for (int i = 0; i < params.sides; i++) {
    vec3 local = vec3(equal(ivec3(i / 2), ivec3(0, 1, 2))) * ((i & 1) == 0 ? 1.0 : -1.0), direction = frame * local;
    vec4 indirect_radiance = evaluate_irradiance(irradiance_sh, direction, 0.0);
    vec3 light = params.surfaces * indirect.strength * indirect_radiance.rgb + params.sky * indirect_radiance.a * sky_irradiance(direction);
    light *= volume_transmittance(position, direction, 1e30);
    sum += light;
    ahead += local.z * mean_of(light);
  }
  vec4 before = params.sky > 0.0 ? vec4(0.0) : imageLoad(out_ambient, cell);
  imageStore(out_ambient, cell, finite(before + vec4(sum / 6.0, ahead / 2.0)));
}
