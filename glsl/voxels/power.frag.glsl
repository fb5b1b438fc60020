/* The power that each side of a patch emits, as gi/emitters.glsl counts it. */
#include "voxels/surfels.glsl"

void main()
{
  int index = min(invocation(), max(params.patches - 1, 0));
  vec4 powers = vec4(0.0);
  for (int side = 0; side < 2; side++) {
    float share = is_back(load_patch(index), side) ? params.back_share : 1.0;
    powers[side] = luminance(emission_of(load_surfel_material(2 * index + side))) * own_area(load_surfel(2 * index + side)) * share;
  }
  out_power = powers;
}
