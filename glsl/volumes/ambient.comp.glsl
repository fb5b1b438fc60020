/* On a coarse grid, adds the mean light around each point, as if there were no volumes: the sky's and the surfaces',
 * each times its weight in `params`. Also how its brightness changes with direction. */
#include "gi/lookup.glsl"
#include "media/slices.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID);
  vec3 at = (vec3(cell) + 0.5) / vec3(imageSize(out_ambient));
  if (max_of(at) > 1.0) {
    return;
  }
  IrradianceSH irradiance_sh = irradiance_sh_at(position_at(at.xy, slice_depth(at.z)), vec3(0.0));
  vec3 sum = vec3(0.0), gradient = vec3(0.0);
  for (int i = 0; i < params.sides; i++) {
    vec3 direction = vec3(equal(ivec3(i / 2), ivec3(0, 1, 2))) * ((i & 1) == 0 ? 1.0 : -1.0);
    vec4 indirect_radiance = evaluate_irradiance(irradiance_sh, direction, 0.0);
    vec3 light = params.surfaces * indirect.strength * indirect_radiance.rgb + params.sky * indirect_radiance.a * sky_irradiance(direction);
    sum += light / 6.0;
    gradient += direction * mean_of(light) / 2.0;
  }
  bool is_first = params.sky > 0.0;
  imageStore(out_ambient, cell, finite((is_first ? vec4(0.0) : imageLoad(out_ambient, cell)) + vec4(sum, 0.0)));
  imageStore(out_gradient, cell, finite((is_first ? vec4(0.0) : imageLoad(out_gradient, cell)) + vec4(gradient, 0.0)));
}
