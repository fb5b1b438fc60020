/* The table `fragments`: for each side of a patch and each of its 4 x 4 pixels, the outermost fragment there, or zeros.
 *
 *   x  1, its height (14 bits, rising outward), whether glossy rays miss it, and its two slopes (a byte each)
 *   y  emission   z  albedo and translucency   w  light linking sets
 *
 * A fragment that only tints light has 0 in place of the 1, so that any other outranks it, and its tint in z.
 */
#include "voxels/patches.glsl"

#define FRAGMENT_UNREFLECTED (1u << 16u)
#define FRAGMENT_SOLID (1u << 31u)

/* It holds the patches from params.first_patch on. */
ivec2 fragment_texel(int index, int side, int pixel) { return table_texel(32 * (index - params.first_patch) + 16 * side + pixel); }

/* `height` is from 0 at the cell's floor to 1 at its ceiling. */
uint pack_shape(float height, vec2 slopes, int side)
{
  uint steps = min(uint(height * 16384.0), 16383u);
  uvec2 bytes = uvec2(clamp(slopes * 120.0 + 128.5, vec2(0.0), vec2(255.0)));
  return FRAGMENT_SOLID | (side == 0 ? steps : 16383u - steps) << 17u | bytes.y << 8u | bytes.x;
}

/* The plane through a fragment, as in patches.glsl. */
vec3 fragment_plane(uint shape, int side, int pixel)
{
  vec2 slopes = (vec2(float(shape & 255u), float((shape >> 8u) & 255u)) - 128.0) / 120.0;
  float outward = (float((shape >> 17u) & 16383u) + 0.5) / 16384.0 - 0.5;
  vec2 across = (vec2(float(pixel & 3), float(pixel >> 2)) - 1.5) / 4.0;
  return vec3(slopes, (side == 0 ? outward : -outward) - dot(slopes, across));
}

/* A total order, so that the fragment that is kept does not depend on which came first. */
bool outranks(uvec4 a, uvec4 b) { return a.x != b.x ? a.x > b.x : (a.y != b.y ? a.y > b.y : (a.z != b.z ? a.z > b.z : a.w > b.w)); }
