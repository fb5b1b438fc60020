/* A table of radiance has an entry for each surfel, and after them the sky on an octahedral map. A ray is kept as the
 * entry that it ends on. */
#include "lib/packing.glsl"

#define HIT_TEXELS 2 /* For each surfel, with four rays in each. */
#define SKY_SIDE 32

int sky_entry(vec3 direction)
{
  ivec2 texel = min(ivec2((octahedral_from(direction) * 0.5 + 0.5) * float(SKY_SIDE)), SKY_SIDE - 1);
  return texel.x + SKY_SIDE * texel.y;
}

vec3 sky_direction_of(int entry)
{
  return direction_from_octahedral((vec2(ivec2(entry % SKY_SIDE, entry / SKY_SIDE % SKY_SIDE)) + 0.5) * (2.0 / float(SKY_SIDE)) - 1.0);
}
