/* A seed is a short piece of a line's centre, in one texel: where it is, the line's radius, and its details. */
#include "lib/math.glsl"

const vec4 NO_SEED = vec4(-1e6, -1e6, 0.0, 0.0);
const float STEEPEST = 2.0;

struct Seed {
  vec2 centre; /* In pixels. */
  float radius;
  vec2 half_length; /* From its centre to one end. */
  int kind;
  ivec2 owner;
};

/* `slope` is how far the line moves along `axis` for each pixel across it. */
vec4 pack_seed(vec2 centre, float radius, int axis, float slope, int kind, ivec2 owner)
{
  ivec2 to_owner = owner - ivec2(floor(centre)) + 1;
  return vec4(centre, radius, float(to_owner.x | to_owner.y << 2 | kind << 4 | axis << 7 | int(slope / STEEPEST * 1024.0 + 1024.5) << 8));
}

Seed unpack_seed(vec4 texel)
{
  int bits = int(texel.w);
  vec2 half_length = 0.5 * vec2((float(bits >> 8) / 1024.0 - 1.0) * STEEPEST, 1.0);
  ivec2 owner = ivec2(floor(texel.xy)) + ivec2(bits & 3, bits >> 2 & 3) - 1;
  return make_Seed(texel.xy, texel.z, (bits & 128) == 0 ? half_length : half_length.yx, bits >> 4 & 7, owner);
}
