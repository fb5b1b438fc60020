/* Finds each pixel's two edges: their kind, then their strength. Saito and Takahashi 1990, "Comprehensible Rendering of 3-D Shapes". */
#include "lines/kinds.glsl"

const float FLUSH = 0.17; /* Surfaces whose normals are closer than this, 10 degrees, abut and do not intersect. */

bool is_on(int kind) { return (lines.kinds >> kind & 1) != 0; }

/* A surface that runs on to the horizon, or out of the clipping range, does not end there. */
bool runs_out_of_range(float before, float last)
{
  float next = 2.0 * nearness_of(last) - nearness_of(before);
  return !is_background(before) && (next < nearness_of(view.far * 0.999) || next > nearness_of(view.near));
}

/* The step in nearness to the next pixel, if this pixel's face goes on. */
float face_slope(ivec2 pixel, int axis)
{
  vec3 normal = world_to_view(true_normal_at(pixel));
  float offset = view.is_orthographic != 0 ? -normal.z : dot(normal, view_space_at(uv_of_pixel(pixel), depth_at(pixel)));
  return normal[axis] * view.unproject[axis] / view.size[axis] / min(offset, -1e-12);
}

/* Of six depths in a row, between the middle two. A face that is a pixel wide splits a jump in two, so only a slope
 * that holds for two steps, or that both `faces` have, counts; and only the larger part is drawn. */
float jump_between(float first, vec4 depths, float last, vec2 faces)
{
  vec4 nearness = vec4(nearness_of(depths.x), nearness_of(depths.y), nearness_of(depths.z), nearness_of(depths.w));
  float side = sign(nearness.z - nearness.y);
  vec3 steps = (nearness.yzw - nearness.xyz) * side;
  vec2 slopes = min(steps.xz, vec2(nearness.x - nearness_of(first), nearness_of(last) - nearness.w) * side);
  float slope = max(max_of(slopes), min(faces.x * side, faces.y * side));
  return steps.y > steps.x && steps.y >= steps.z ? jump_size(nearness.y, nearness.z, slope * side) : 0.0;
}

/* From 0 at the threshold to 1 at the end of the fade. */
float strength_of(float amount, float threshold) { return clamp01((amount / threshold - 1.0) / lines.fade); }

/* The sharpest turn of a fold, which may be spread over two pixels. Even curvature does not count. */
float crease_strength(vec3 turns)
{
  float fold = turns.y + max(turns.x, turns.z) - 2.0 * min(turns.x, turns.z);
  /* Two turns must pass by a margin, or there would be a dash wherever two gentle edges run into one corner. */
  fold = max(turns.y - min(turns.x, turns.z), fold / 1.4);
  float angle = 2.0 * asin(clamp01(fold / 2.0));
  return turns.y > turns.x && turns.y >= turns.z ? strength_of(angle, lines.crease_angle) : 0.0;
}

#if FOLDS
float turn_at(ivec2 pixel, int axis) { return texelFetch(curvature, on_screen(pixel), 0)[axis]; }

/* A crest of curvature that stands out from the surface on both its sides, so that a sphere has none. */
int fold_at(ivec2 pixel, int axis, out float strength)
{
  ivec2 way = step_along(axis), near = way * ((lines.fold_reach + 1) / 2), far = way * (lines.fold_reach * 3 / 2);
  float turn = turn_at(pixel, axis), side = sign(turn);
  float rise = turn_at(pixel + near - way, axis) - turn_at(pixel - near, axis);
  float fall = turn_at(pixel + near, axis) - turn_at(pixel - near + way, axis);
  float prominence = abs(turn) - max(max(side * turn_at(pixel + far, axis), side * turn_at(pixel - far, axis)), 0.0);
  bool is_crest = side * rise > 0.0 && side * fall <= 0.0 && abs(turn) >= 0.8 * abs(turn_at(pixel, 1 - axis));
  is_crest = is_crest && !is_background(depth_at(on_screen(pixel + far))) && !is_background(depth_at(on_screen(pixel - far)));
  strength = strength_of(prominence, turn > 0.0 ? lines.ridge_turn : lines.valley_turn);
  return is_crest && strength > 0.0 ? (turn > 0.0 ? RIDGE : VALLEY) : NO_LINE;
}
#endif

#if ISLANDS
#  include "lib/instances.glsl"

/* The smaller of two loose parts owns the line between them, and fades it as its own strokes do. */
vec2 edge_between_islands(ivec2 pixel, ivec2 next)
{
  vec2 sizes = vec2(texelFetch(islands, pixel, 0).y, texelFetch(islands, next, 0).y);
  sizes = mix(sizes, vec2(1e30), equal(sizes, vec2(0.0))); /* The largest is not drawn. */
  mat3 axes = load_instance(instance_at(pixel)).world_from_object;
  float scale = sqrt((length_squared(axes[0]) + length_squared(axes[1]) + length_squared(axes[2])) / 3.0);
  float pixels = min(sizes.x, sizes.y) * scale / pixel_size_at(depth_at(pixel));
  return vec2(pack_edge(CREASE, sizes.y < sizes.x), clamp01(pixels / max(lines.min_size, 1e-6) - 1.0));
}
#endif

vec2 edge_along(ivec2 pixel, int axis)
{
  ivec2 way = step_along(axis), next = on_screen(pixel + way), before = on_screen(pixel - way), after = on_screen(next + way);
  vec4 depths = vec4(depth_at(before), depth_at(pixel), depth_at(next), depth_at(after));
  bvec4 is_sky = greaterThanEqual(depths, vec4(BACKGROUND_DEPTH));
  bool is_outline = is_sky.y != is_sky.z, is_inside = !is_sky.y && !is_sky.z && any(notEqual(next, pixel));
  if (is_outline) {
    /* At the image's border the slope is unknown. */
    is_outline = is_sky.z ? any(notEqual(before, pixel)) && !runs_out_of_range(depths.x, depths.y) : any(notEqual(after, next)) && !runs_out_of_range(depths.w, depths.z);
  }
  vec2 faces = vec2(face_slope(pixel, axis), face_slope(next, axis));
  float jump = jump_between(depth_at(on_screen(before - way)), depths, depth_at(on_screen(after + way)), faces);
  bool jumps = is_outline || (is_inside && jump > 1.0);
  bool changes_object = is_outline || (is_inside && instance_at(pixel) != instance_at(next));
  bool changes_material = is_inside && material_at(pixel) != material_at(next);
  vec3 here = crease_normal_at(pixel), there = crease_normal_at(next);
  vec3 turns = vec3(distance(crease_normal_at(before), here), distance(here, there), distance(there, crease_normal_at(after)));

  /* From the last kind to the first, which wins. */
  int kind = NO_LINE;
  float detail_strength = 0.0, crease = crease_strength(turns);
  /* Right beside an outline, a detail would only fray it. */
  bool is_within = is_inside && !jumps && !is_sky.x && !is_sky.w && instance_at(before) == instance_at(after);
#if FOLDS
  kind = fold_at(pixel, axis, detail_strength);
  kind = is_within && !changes_object && kind != NO_LINE && is_on(kind) ? kind : NO_LINE;
#endif
  kind = is_on(CREASE) && is_within && !changes_object && crease > 0.0 ? CREASE : kind;
  detail_strength = kind == CREASE ? crease : detail_strength;
  int detail = kind;
  kind = is_on(MATERIAL_BOUNDARY) && changes_material ? MATERIAL_BOUNDARY : kind;
  kind = is_on(OBJECT_BOUNDARY) && changes_object ? OBJECT_BOUNDARY : kind;
  kind = is_on(INTERSECTION) && changes_object && !jumps && turns.y > FLUSH ? INTERSECTION : kind;
  kind = is_on(SILHOUETTE) && jumps ? SILHOUETTE : kind;

  bool joins_islands = is_inside && !changes_object && changes_island(pixel, next) && jump < lines.max_island_jump;
  bool is_next_owner = depths.z < depths.y;
  /* A loop, which all of a block of pixels without an edge leave at once: llvmpipe runs both sides of an `if`. */
  for (int left = int(kind != NO_LINE || joins_islands); left > 0; left -= lines.one) {
    /* The background has the surface's own overrides. */
    ivec2 one = is_sky.y ? next : pixel, other = is_sky.z ? pixel : next;
    Override object = override_in(line_objects, instance_at(one)), next_object = override_in(line_objects, instance_at(other));
    Override paint = override_in(line_materials, material_at(one)), next_paint = override_in(line_materials, material_at(other));
    if (!jumps) {
      is_next_owner = changes_object ? next_object.rank < object.rank || (next_object.rank == object.rank && instance_at(next) < instance_at(pixel))
                                     : changes_material && next_paint.rank < paint.rank;
    }
    bool is_grouped = is_inside && ((changes_object && share_group(object, next_object)) || ((changes_object || changes_material) && share_group(paint, next_paint)));
    kind = kind == MATERIAL_BOUNDARY && !jumps && paint.scale * next_paint.scale == 0.0 ? detail : kind;
    bool lacks_details = kind >= CREASE && !(object.has_details && paint.has_details && next_paint.has_details);
    bool has_strokes = is_next_owner ? next_object.has_strokes && next_paint.has_strokes : object.has_strokes && paint.has_strokes;
    has_strokes = has_strokes && (kind != MATERIAL_BOUNDARY || (paint.has_strokes && next_paint.has_strokes && !changes_object));
    bool is_stroked = has_strokes && (lines.stroked_kinds >> max(kind, 0) & 1) != 0;
    joins_islands = joins_islands && !is_grouped && object.has_details && paint.has_details && next_paint.has_details;
    kind = is_grouped || lacks_details || is_stroked ? NO_LINE : kind;
  }
#if ISLANDS
  if (joins_islands && (kind == NO_LINE || kind >= CREASE)) {
    return edge_between_islands(pixel, next);
  }
#endif
  /* A weak silhouette does not get thinner than the crease that it would otherwise be, which is about half as wide. */
  float silhouette = changes_object || changes_material ? 1.0 : max(clamp01((jump - 1.0) / lines.jump_fade), is_on(CREASE) ? 0.6 * crease : 0.0);
  return vec2(pack_edge(kind, is_next_owner), kind == SILHOUETTE ? silhouette : (kind >= CREASE ? detail_strength : 1.0));
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  edges = vec4(edge_along(pixel, 0), edge_along(pixel, 1)).xzyw;
}
