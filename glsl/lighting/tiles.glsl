/* Walks the lights that reach this fragment's tile:
 *   for (LightCursor cursor = first_light(); next_light(cursor);) { ... cursor.index ... }
 */

#define LIGHT_TILE_SIZE 16

struct LightCursor {
  int index;
  int word;
  uint bits;
};

LightCursor first_light() { return LightCursor(-1, -1, 0u); }

bool next_light(inout LightCursor cursor)
{
#if TILED_LIGHTS
  int words = (lighting.count + 31) / 32;
  ivec2 tile = ivec2(gl_FragCoord.xy) / LIGHT_TILE_SIZE;
  while (cursor.bits == 0u && cursor.word + 1 < words) {
    cursor.word++;
    cursor.bits = texelFetch(light_tiles, ivec2(tile.x, tile.y * words + cursor.word), 0).r;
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
