/* The table `segments` and the atlas of render/style/strokes/table.py. Lengths are in pixels. */
#include "lib/math.glsl"

#define TRAIT_CLOSED 2
#define TRAIT_DOUBLED 4
#define TRAIT_HARD 8

struct Segment {
  vec2 start;
  vec2 end;
  vec2 depths;
  vec2 on_edge; /* The shares of its length between which it lies on the mesh; the rest is overshoot. */
  vec2 places; /* Of its ends, in texels from its stroke's first. */
  vec2 phases; /* Of its ends: the way along the stroke, as dashes count it. */
  int first_texel;
  int last_place;
  float spacing; /* Between two texels. */
  int kind;
  int instance;
  int material;
  float strength;
  int traits;
  vec2 pressures;
  float reach; /* The most that its radius can be. */
  float fold; /* The part of a silhouette's jump in depth that does not count, in metres. */
};

vec4 segment_texel(int index, int column) { return texelFetch(segments, ivec2((index & 255) * 6 + column, index >> 8), 0); }

Segment load_segment(int index)
{
  vec4 ends = segment_texel(index, 0), depths = segment_texel(index, 1), along = segment_texel(index, 2);
  vec4 run = segment_texel(index, 3), owner = segment_texel(index, 4), widths = segment_texel(index, 5);
  return make_Segment(ends.xy, ends.zw, depths.xy, depths.zw, along.xy, along.zw, int(run.x), int(run.y) - 1, run.z, int(run.w),
                      int(owner.x), int(owner.y), owner.z, int(owner.w), widths.xy, widths.z, widths.w);
}

bool has_trait(Segment segment, int trait) { return (segment.traits & trait) != 0; }

ivec2 atlas_texel(Segment segment, int place)
{
  int index = segment.first_texel + clamp(place, 0, segment.last_place);
  return ivec2(index & 1023, index >> 10);
}

int place_of(Segment segment, ivec2 texel) { return (texel.y << 10 | texel.x) - segment.first_texel; }
float share_at(Segment segment, int place) { return clamp01((float(place) - segment.places.x) / max(segment.places.y - segment.places.x, 1e-6)); }
