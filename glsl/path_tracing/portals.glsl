/* Directions toward a room's windows, which are either the artist's portals or what render/path_tracing/openings.py has
 * found: toward_portal() draws one, or gives zero, and portal_density() is how densely it does. */
#include "bvh/entries.glsl"
#include "lib/view.glsl"

const float PORTAL_SHARE = 0.75; /* Of the sky's candidates. */

#if HAS_PORTALS
/* A portal is three rows of `sources.portals`: its centre, and its two half axes. */
vec3 toward_portal(vec3 position, float choice, vec2 random)
{
  int row = 3 * min(int(choice * float(sources.portal_count)), sources.portal_count - 1);
  vec2 at = 2.0 * random - 1.0;
  return normalize(sources.portals[row].xyz - view.origin - position + at.x * sources.portals[row + 1].xyz + at.y * sources.portals[row + 2].xyz);
}

float portal_density(vec3 position, vec3 direction)
{
  float sum = 0.0;
  for (int i = 0; i < sources.portal_count; i++) {
    vec3 x = sources.portals[3 * i + 1].xyz, y = sources.portals[3 * i + 2].xyz, offset = sources.portals[3 * i].xyz - view.origin - position;
    float facing = dot(cross(x, y), direction), along = dot(cross(x, y), offset) / facing;
    vec3 at = direction * along - offset;
    bool is_through = along > 0.0 && abs(dot(at, x)) <= 1.0001 * dot(x, x) && abs(dot(at, y)) <= 1.0001 * dot(y, y);
    sum += is_through ? square(along) / (4.0 * abs(facing)) : 0.0;
  }
  return sum / float(sources.portal_count);
}
#elif HAS_OPENINGS
#  define OPENING_CELLS 32

/* Turns a vector so that `axis` comes first, and back. */
vec3 from_axis(vec3 v, int axis) { return axis == 0 ? v : (axis == 1 ? v.yzx : v.zxy); }
vec3 to_axis(vec3 v, int axis) { return axis == 0 ? v : (axis == 1 ? v.zxy : v.yzx); }

/* `openings` lists cells as often as they let light in, and then has each cell's share of that list. */
vec3 toward_portal(vec3 position, float choice, vec2 random)
{
  int cell = int(entry_texel(openings, 1, min(int(choice * float(room.listed)), room.listed - 1), 0).x), face = cell / (OPENING_CELLS * OPENING_CELLS);
  vec2 across = (vec2(cell % OPENING_CELLS, cell / OPENING_CELLS % OPENING_CELLS) + mix(vec2(0.001), vec2(0.999), random)) / float(OPENING_CELLS);
  vec3 way = room.low - view.origin + room.size * to_axis(vec3(face & 1, across), face >> 1) - position;
  return (from_axis(way, face >> 1).x > 0.0) == ((face & 1) != 0) ? normalize_or(way, vec3(0.0)) : vec3(0.0);
}

float portal_density(vec3 position, vec3 direction)
{
  vec3 start = (position - (room.low - view.origin)) / room.size, heading = direction / room.size;
  vec3 distances = (step(0.0, heading) - start) / mix(heading, vec3(1e-20), equal(heading, vec3(0.0)));
  float along = min_of(distances);
  int axis = along == distances.x ? 0 : (along == distances.y ? 1 : 2);
  vec3 size = from_axis(room.size, axis);
  vec2 across = from_axis(start + heading * along, axis).yz;
  float facing = from_axis(direction, axis).x;
  ivec2 cell = clamp(ivec2(across * float(OPENING_CELLS)), ivec2(0), ivec2(OPENING_CELLS - 1));
  float share = entry_texel(openings, 1, room.listed + ((2 * axis + int(facing > 0.0)) * OPENING_CELLS + cell.y) * OPENING_CELLS + cell.x, 0).x;
  bool is_through = along > 0.0 && max_of(abs(across - 0.5)) <= 0.5;
  return is_through ? share * square(along * float(OPENING_CELLS)) / max(size.y * size.z * abs(facing), 1e-20) : 0.0;
}
#endif
