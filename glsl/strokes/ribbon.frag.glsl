/* A segment with round ends and the atlas' radius. The depth test keeps the fullest ink, so that overlaps add none. */
#include "lines/pen.glsl"
#include "strokes/table.glsl"

/* The area of a tent of radius 1 up to `x`. */
float tent_area(float x) { return 0.5 + clamp(x, -1.0, 1.0) * (1.0 - 0.5 * min(abs(x), 1.0)); }

vec4 look_at(Segment segment, float place)
{
  int first = int(floor(place));
  vec4 before = texelFetch(looks, atlas_texel(segment, first), 0), after = texelFetch(looks, atlas_texel(segment, first + 1), 0);
  vec4 wider = abs(before.a) > abs(after.a) ? before : after;
  return vec4(wider.rgb, sign(wider.a) * mix(abs(before.a), abs(after.a), fract(place)));
}

void main()
{
  Segment segment = load_segment(segment_index);
  vec2 span = segment.end - segment.start, offset = wobbled(gl_FragCoord.xy) - segment.start;
  float along = dot(offset, span) / max(length_squared(span), 1e-12), share = clamp01(along);
  float place = mix(segment.places.x, segment.places.y, share);
  vec4 look = look_at(segment, place);
  /* The round end that joins it to the next segment must not reach into a gap, or under an occluder. */
  float radius = min(abs(look.a), abs(look_at(segment, mix(segment.places.x, segment.places.y, along)).a));
  float distance_to = length(offset - span * share);
  /* Blender's pixel filter is close to this tent. Under a box, a hairline looks like a rope, and crawls. */
  float coverage = params.is_filtered != 0 ? tent_area(distance_to + radius) - tent_area(distance_to - radius) : line_coverage(distance_to, radius);
#if BRUSH
  float across = (span.x * offset.y - span.y * offset.x) / max(length(span) * radius, 1e-6);
  float stretched = mix(segment.places.x, segment.places.y, along) / float(segment.last_place);
  float u = params.brush_length > 0.0 ? fract(mix(segment.phases.x, segment.phases.y, along) / params.brush_length) : stretched;
  coverage *= look.a > 0.0 ? textureLod(brush, vec2(u, 0.5 + 0.5 * across), 0.0).r : 1.0;
#endif
  coverage *= look.a < 0.0 ? params.hidden_opacity : 1.0;
  if (coverage <= 0.0) {
    discard;
  }
  int rank = look.a < 0.0 ? HIDDEN + 2 : (segment.kind >= MARKED ? segment.kind - MARKED : segment.kind + 2);
  gl_FragDepth = 0.98 * (1.0 - coverage) + 1e-3 * float(rank);
  ink = vec4(look.rgb, 1.0) * coverage * pen.opacity;
  ink_depth = vec4(coverage > 0.25 ? texelFetch(points, atlas_texel(segment, int(place + 0.5)), 0).z : BACKGROUND_DEPTH);
}
