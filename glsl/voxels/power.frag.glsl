/* The power that each surfel emits, as gi/emitters.glsl counts it. */
#include "voxels/surfels.glsl"

void main()
{
  int index = min(invocation(), params.surfels - 1);
  Surfel surfel = load_surfel(index);
  uvec4 stored = load_patch(index >> 1);
  float power = luminance(emission_of(load_surfel_material(index))) * own_area(surfel) * (is_back(stored, index & 1) ? params.back_share : 1.0);
  out_power = vec4(power);
}
