/* A rectangle around each segment. `corner` holds its signs along and across, and the segment's number in the batch. */
#include "strokes/table.glsl"

void main()
{
  segment_index = gl_InstanceID * params.batch_size + int(corner.z);
  Segment segment = load_segment(min(segment_index, params.count - 1));
  vec2 way = normalize(segment.end - segment.start + 1e-9);
  float margin = segment.reach + 1.0 + 1.5 * pen.wobble;
  vec2 at = (corner.x < 0.0 ? segment.start : segment.end) + rotate_by(corner.xy, way) * margin;
  bool is_drawn = segment_index < params.count && segment.strength > 0.0 && segment.places.y > segment.places.x;
  gl_Position = is_drawn ? vec4(at / view.size * 2.0 - 1.0, 0.0, 1.0) : vec4(0.0, 0.0, 2.0, 1.0);
}
