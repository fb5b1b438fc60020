/* Walks the lights that reach this fragment's tile:
 *   for (LightCursor cursor = first_light(); next_light(cursor);) { ... cursor.index ... }
 */
#include "gi/loops.glsl"
#include "lib/view.glsl"

#define LIGHT_TILE_SIZE 16

struct LightCursor {
  ivec2 tile;
  int index;
  int word;
  uint bits;
};

LightCursor first_light_of(ivec2 tile) { return make_LightCursor(tile, -1, -1, 0u); }
#ifdef FRAGMENT_STAGE
LightCursor first_light() { return first_light_of(ivec2(gl_FragCoord.xy) / LIGHT_TILE_SIZE); }
#endif

bool next_light(inout LightCursor cursor)
{
#if TILED_LIGHTS
  int words = (lighting.count + 31) / 32;
  while (cursor.bits == 0u && cursor.word + 1 < words) {
    cursor.word++;
    cursor.bits = texelFetch(light_tiles, ivec2(cursor.tile.x, cursor.tile.y * words + cursor.word), 0).r;
  }
  cursor.index = cursor.word * 32 + findLSB(cursor.bits);
  bool has_more = cursor.bits != 0u;
  cursor.bits &= cursor.bits - 1u;
  return has_more;
#else
  cursor.index++;
  return cursor.index < lighting.count;
#endif
}

/* Also skips, without loading them, the lights that end more than `slack` before `position`. */
bool next_light_near(inout LightCursor cursor, vec3 position, float slack)
{
#if TILED_LIGHTS
  bool has_more = true;
  for (int left = lighting.count; left >= 0 && has_more; left--) {
    has_more = next_light(cursor);
    vec4 sphere = texelFetch(lights, ivec2(6, max(cursor.index, 0)), 0);
    BREAK_IF(!has_more || distance(sphere.xyz - view.origin, position) <= sphere.w + slack);
  }
  return has_more;
#else
  return next_light(cursor);
#endif
}
