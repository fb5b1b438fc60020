/* Coordinates within the segments of a polygon with rounded corners. A fractional count leaves one narrow segment.
 *
 * A point lies in one half of a segment, which is a straight stretch of edge and then an arc that it shares with the
 * next segment. Lengths are measured on a polygon whose corners are 1 from its centre.
 */

struct HalfEdge {
  float straight; /* The angle that each part spans, seen from the centre. */
  float arc;
  float eased; /* The start of `arc`, over which the coordinate along the edge changes from a length to an angle. */
};

/* `cut` is how much of the half edge's length the arc replaces. */
HalfEdge half_edge(float half_angle, float cut)
{
  float straight = atan(max(sin(half_angle) - cut, 0.0), cos(half_angle));
  float arc = max(half_angle - straight, 0.0);
  return make_HalfEdge(straight, arc, arc * (1.0 - cut / sin(half_angle)));
}

/* The coordinate along the edge, at `turn` into the arc, where the straight stretch ends at `end`. */
float along_arc(HalfEdge edge, vec2 end, float turn)
{
  float easing = min(turn, edge.eased);
  return end.y + turn + (end.x - 1.0) * easing * (1.0 - 0.5 * easing / max(edge.eased, 1e-20));
}

struct RadialTile {
  vec2 coordinates;
  float index;
  float width;
  float rotation;
};

RadialTile radial_tile(vec2 p, float sides, float roundness, bool is_normalized)
{
  sides = max(sides, 2.0);
  roundness = clamp01(roundness);
  float radius = length(p), angle = radius > 0.0 ? atan(p.y, p.x) + (p.y < 0.0 ? TAU : 0.0) : 0.0;
  /* Two sides would meet at infinity. */
  float regular = min(PI / sides, PI / 2.0 - 1e-4), narrow = fract(sides) * PI / sides;
  float index = min(floor(angle * sides / TAU), ceil(sides) - 1.0);
  bool is_narrow = index == floor(sides);
  float own = is_narrow ? narrow : regular;
  float rotation = index * TAU / sides + own, side = angle < rotation ? -1.0 : 1.0, turn = abs(angle - rotation);
  bool meets_narrow = narrow > 0.0 && !is_narrow && index == (side < 0.0 ? 0.0 : floor(sides) - 1.0);
  float other = meets_narrow ? narrow : regular;

  float cut = roundness * sin(min(own, other));
  HalfEdge edge = half_edge(own, cut);
  float into_arc = max(turn - edge.straight, 0.0);
  vec2 ray = unit_circle(turn), end = radius * unit_circle(min(turn, edge.straight));
  float outward = end.x, along = along_arc(edge, end, into_arc);
  if (into_arc > 0.0 && cut > 0.0) {
    float arc_radius = cut / tan(0.5 * (own + other));
    vec2 centre = unit_circle(own) - vec2(arc_radius, cut);
    float miss = centre.x * ray.y - centre.y * ray.x;
    outward = radius * cos(own) / (dot(centre, ray) + sqrt(max(square(arc_radius) - square(miss), 0.0)));
  }

  float stretch = cos(regular) / cos(own);
  HalfEdge usual = half_edge(own, roundness * sin(own));
  float width = tan(usual.straight) + stretch * usual.arc + 0.5 * (1.0 - stretch) * usual.eased;
  bool is_two_lines = sides == 2.0 && roundness == 0.0;
  vec2 coordinates = vec2(side * along * stretch, outward * stretch - 1.0);
  if (is_normalized) {
    vec2 blended_end = mix(outward * vec2(1.0, tan(edge.straight)), end, into_arc / max(edge.arc, 1e-6));
    float whole = is_two_lines ? 1.0 : along_arc(edge, blended_end, edge.arc);
    coordinates = vec2(0.5 + (whole > 0.0 ? 0.5 * side * along / whole : 0.0), outward * stretch);
  }
  return make_RadialTile(coordinates, index, is_two_lines ? 0.0 : width, rotation);
}
