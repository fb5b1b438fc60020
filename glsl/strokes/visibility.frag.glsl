/* Tests each texel of the atlas against the G-buffer.
 *
 * `point` is its place in the image, its depth, and its presence: the strength that its neighbours taper toward.
 * `look` is its colour, and its radius before tapering, which is negative for a hidden line. */
#include "lines/pen.glsl"
#include "strokes/table.glsl"

const float SLACK = 0.4; /* Pixels by which a point may lie under a face: a fine mesh curves away within one. */
const float BESIDE = 2.5; /* Pixels. A fine mesh's silhouette dips behind itself by less, and that does not end it. */

/* How far the point lies behind a pixel's face. The face's plane, unlike its depth, needs no bias for its slope. */
float depth_under(ivec2 pixel, vec3 position, float depth)
{
  float behind = dot(position_of_pixel(pixel) - position, true_normal_at(pixel));
  /* A face that is edge-on has the point in its plane, wherever along it that is. */
  behind = max(behind, (depth - depth_at(pixel)) * 0.02);
  return depth_at(pixel) < depth ? behind : 0.0;
}

float slack_at(float depth) { return SLACK * pixel_size_at(depth) + 2e-6 * abs(depth); }

/* What the G-buffer shows around a point of a stroke. */
struct Surroundings {
  LineOwner owner;
  bool is_visible;
  bool is_nearly_visible;
  bool is_self_hidden;
  bool is_held_out;
  float nearest;
  float farthest;
  ivec2 beyond; /* The pixel that the stroke is seen against. */
};

/* The four pixels around it, then one to each side. */
Surroundings surroundings_at(Segment segment, vec2 at, vec2 way, float depth)
{
  vec3 position = position_at(at / view.size, depth);
  float pixel_size = pixel_size_at(depth), slack = slack_at(depth), closest = 1e30;
  LineOwner unseen = make_LineOwner(segment.instance, segment.material, depth, ivec2(0), false);
  Surroundings found = make_Surroundings(unseen, false, false, false, true, depth, -1e30, ivec2(0));
  bool has_other = false;
  for (int i = 0; i < params.taps; i++) {
    vec2 offset = i < 4 ? vec2(float(i & 1), float(i >> 1)) - 0.5 : vec2(way.y, -way.x) * (i == 4 ? BESIDE : -BESIDE);
    ivec2 pixel = on_screen(ivec2(floor(at + offset)));
    float there = depth_at(pixel);
    bool is_clear = depth_under(pixel, position, depth) <= slack, is_own = !is_background(there) && instance_at(pixel) == segment.instance;
    found.is_visible = found.is_visible || (is_clear && i < 4);
    found.is_nearly_visible = found.is_nearly_visible || (is_clear && (i < 4 || segment.kind == SILHOUETTE));
    found.is_self_hidden = found.is_self_hidden || (is_own && i < 4);
    found.is_held_out = found.is_held_out && texelFetch(gbuffer_emission, pixel, 0).a >= 0.5;
    found.nearest = min(found.nearest, there);
    float apart = abs(there - depth) + (material_at(pixel) == segment.material ? 0.0 : 8.0 * pixel_size);
    if (is_own && apart < closest) {
      closest = apart;
      found.owner.pixel = pixel;
      found.owner.is_seen = true;
    }
    /* Another object that it lies on may be no farther than its own surface is, as a collar under a jaw. */
    bool is_on_other = is_clear && !is_own;
    if (is_on_other != has_other ? is_on_other : there > depth_at(found.beyond) || i == 0) {
      found.beyond = pixel;
    }
    has_other = has_other || is_on_other;
    found.farthest = max(found.farthest, there);
  }
  return found;
}

/* The share of its strength that the point keeps. */
float presence_at(Segment segment, Surroundings found, vec2 at, float depth, Override object, Override paint)
{
  float presence = 1.0, pixel_size = pixel_size_at(depth);
  if (segment.kind == SILHOUETTE && !is_background(found.farthest)) {
    bool is_other = instance_at(found.beyond) != segment.instance, is_apart = is_other || material_at(found.beyond) != segment.material;
    bool is_grouped = (is_other && share_group(object, override_in(line_objects, instance_at(found.beyond)))) ||
                      (is_apart && share_group(paint, override_in(line_materials, material_at(found.beyond))));
    /* Within one object it fades out with the jump in depth, unless it stands in for a crease. */
    float jump = (found.farthest - depth - segment.fold) / (params.depth_step * pixel_size);
    bool is_whole = is_other || (params.is_exclusive != 0 && has_trait(segment, TRAIT_HARD));
    presence *= is_grouped ? 0.0 : (is_whole ? 1.0 : clamp01((jump - 1.0) / params.jump_fade));
  }
  presence *= float((params.shown_kinds >> segment.kind & 1) != 0);
#if BEHIND_GLASS
  presence *= float(texelFetch(front_depth, on_screen(ivec2(floor(at))), 0).r < depth - slack_at(depth) && (!found.owner.is_seen || texelFetch(front_depth, found.owner.pixel, 0).r < depth_at(found.owner.pixel)));
#endif
  return presence;
}

/* A line often runs along the edge of a painted area, and the nearest pixel would pick its sides at random. */
vec3 color_of_both_sides(Segment segment, int kind, LineOwner owner, vec2 at, vec2 way, float depth)
{
  vec3 color = vec3(0.0);
  for (int side = 0; side < 2; side++) {
    LineOwner beside = owner;
    ivec2 pixel = on_screen(ivec2(floor(at + vec2(way.y, -way.x) * (side == 0 ? BESIDE : -BESIDE))));
    bool is_same = instance_at(pixel) == segment.instance && material_at(pixel) == segment.material;
    beside.pixel = is_same && abs(depth_at(pixel) - depth) < 12.0 * pixel_size_at(depth) ? pixel : owner.pixel;
    color += 0.5 * line_color(kind, beside);
  }
  return color;
}

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  int index = int(texelFetch(segment_of_texel, texel, 0).r);
  point = look = vec4(0.0);
  for (int left = int(index >= 0); left > 0; left -= params.one) {
    Segment segment = load_segment(index);
    float share = share_at(segment, place_of(segment, texel)), on_edge = clamp(share, segment.on_edge.x, segment.on_edge.y);
    vec2 centre = mix(segment.start, segment.end, share), at = mix(segment.start, segment.end, on_edge) - params.shift;
    on_edge = (on_edge - segment.on_edge.x) / max(segment.on_edge.y - segment.on_edge.x, 1e-6);
    float depth = view.is_orthographic != 0 ? mix(segment.depths.x, segment.depths.y, on_edge)
                                            : 1.0 / mix(1.0 / segment.depths.x, 1.0 / segment.depths.y, on_edge);
    vec2 way = normalize(segment.end - segment.start + 1e-9);
    Surroundings found = surroundings_at(segment, at, way, depth);

    Override object = override_in(line_objects, segment.instance), paint = override_in(line_materials, segment.material);
    float strength = segment.strength * float(segment.kind != CREASE || (object.has_details && paint.has_details));
    float presence = strength * presence_at(segment, found, at, depth, object, paint);

    bool is_hidden = params.hidden_opacity > 0.0 && !found.is_nearly_visible && !found.is_held_out && !has_trait(segment, TRAIT_DOUBLED);
    is_hidden = is_hidden && (found.is_self_hidden || params.hidden_by_others != 0) && segment.kind != MATERIAL_BOUNDARY;
    bool is_drawn = found.is_visible && !(params.is_exclusive != 0 && has_trait(segment, TRAIT_DOUBLED));
    LineOwner owner = found.owner;
    owner.is_seen = owner.is_seen && found.is_visible;
    int kind = is_hidden ? HIDDEN : segment.kind;
    float pressure = mix(segment.pressures.x, segment.pressures.y, share);
    float radius = line_radius(kind, owner, centre) * (is_hidden ? -strength : presence * pressure * float(is_drawn));
    /* What the image does not show is taken to go on, or strokes would taper at its border. */
    presence = is_on_screen(ivec2(floor(at))) ? presence * float(found.is_nearly_visible) : strength;
    point = vec4(centre, is_hidden ? found.nearest : depth, presence);
    look = vec4(color_of_both_sides(segment, kind, owner, at, way, depth), radius);
  }
}
