/* Gives each texel of the atlas its taper, its pressure by curvature and its dashes. */
#include "strokes/table.glsl"

/* Beyond the ends of an open stroke there is nothing. */
vec4 point_at(Segment segment, int place)
{
  int around = max(segment.last_place, 1);
  bool is_closed = has_trait(segment, TRAIT_CLOSED);
  /* The remainder of a negative number is undefined. */
  int wrapped = place < 0 ? around - (-place) % around : place % around;
  vec4 point = texelFetch(points, atlas_texel(segment, is_closed ? wrapped : place), 0);
  point.w *= float(is_closed || (place >= 0 && place <= segment.last_place));
  return point;
}

/* The mean presence to one side rises evenly from an end, and so measures the way to it. Unlike that distance, it
 * hardly changes when a speck of the stroke is covered, which keeps the taper from jumping between frames. */
float taper_at(Segment segment, int place, bool matters)
{
  float own = point_at(segment, place).w, reach = params.taper / segment.spacing;
  int taps = matters ? min(int(ceil(reach)), 128) : 0;
  vec2 sums = vec2(0.0);
  for (int i = 1; i <= taps; i++) {
    int offset = int(reach * float(i) / float(taps) + 0.5);
    sums += min(vec2(point_at(segment, place - offset).w, point_at(segment, place + offset).w), vec2(own));
  }
  float way = taps > 0 ? min(sums.x, sums.y) / max(own * float(taps), 1e-6) : 1.0;
  return mix(params.tip, 1.0, 1.0 - pow(clamp(1.0 - way, 1e-12, 1.0), params.taper_shape));
}

/* In right angles, up to 1. */
float bend_at(Segment segment, int place)
{
  int reach = int(params.bend_reach / segment.spacing + 1.0);
  vec2 here = point_at(segment, place).xy;
  vec2 back = here - point_at(segment, place - reach).xy, ahead = point_at(segment, place + reach).xy - here;
  float angle = atan(abs(back.x * ahead.y - back.y * ahead.x), dot(back, ahead) + 1e-3);
  return min(angle / (PI / 2.0), 1.0);
}

/* `pattern` is the length of a dash and of a gap. */
float dash_at(float phase, vec2 pattern, float spacing)
{
  float period = pattern.x + pattern.y;
  float from_middle = abs(fract((phase - pattern.x / 2.0) / max(period, 1e-6) + 0.5) - 0.5) * period;
  return pattern.y > 0.0 ? clamp01((pattern.x / 2.0 - from_middle) / spacing + 0.5) : 1.0;
}

/* A stroke that skims another surface is seen and covered by turns. So a gap that is shorter than the stroke is wide
 * takes the look of its nearer end; any other place keeps its own. */
int bridged(Segment segment, int place, bool is_gap)
{
  int longest = is_gap ? min(int(2.0 * segment.reach / segment.spacing + 0.5), 16) : 0;
  ivec2 ways = ivec2(longest + 1);
  for (int i = longest; i > 0; i--) {
    ways.x = texelFetch(plain_looks, atlas_texel(segment, place - i), 0).a > 0.0 ? i : ways.x;
    ways.y = texelFetch(plain_looks, atlas_texel(segment, place + i), 0).a > 0.0 ? i : ways.y;
  }
  return ways.x + ways.y - 1 > longest ? place : (ways.x <= ways.y ? place - ways.x : place + ways.y);
}

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  int index = int(texelFetch(segment_of_texel, texel, 0).r);
  Segment segment = load_segment(max(index, 0));
  int place = max(place_of(segment, texel), 0);
  int source = bridged(segment, place, index >= 0 && texelFetch(plain_looks, texel, 0).a == 0.0);
  look = texelFetch(plain_looks, source == place ? texel : atlas_texel(segment, source), 0);
  float phase = mix(segment.phases.x, segment.phases.y, share_at(segment, place));
  float shaped = taper_at(segment, source, look.a > 0.0) * (1.0 + params.curvature_pressure * bend_at(segment, place));
  look.a *= look.a < 0.0 ? dash_at(phase, params.hidden_dashes, segment.spacing) : shaped * dash_at(phase, params.dashes, segment.spacing);
  look.a = clamp(look.a, -segment.reach, segment.reach);
}
