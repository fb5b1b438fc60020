/* Finds each pixel's two edges, and their kind. Saito and Takahashi 1990, "Comprehensible Rendering of 3-D Shapes". */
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
bool is_jump(float first, vec4 depths, float last, vec2 faces)
{
  vec4 nearness = vec4(nearness_of(depths.x), nearness_of(depths.y), nearness_of(depths.z), nearness_of(depths.w));
  float side = sign(nearness.z - nearness.y);
  vec3 steps = (nearness.yzw - nearness.xyz) * side;
  vec2 slopes = min(steps.xz, vec2(nearness.x - nearness_of(first), nearness_of(last) - nearness.w) * side);
  float slope = max(max_of(slopes), min(faces.x * side, faces.y * side));
  return steps.y > steps.x && steps.y >= steps.z && exceeds_slope(nearness.y, nearness.z, slope * side);
}

/* The sharpest turn of a fold, which may be spread over two pixels. Even curvature does not count. */
bool is_crease(vec3 turns)
{
  float fold = turns.y + max(turns.x, turns.z) - 2.0 * min(turns.x, turns.z);
  /* Two turns must pass by a margin, or there would be a dash wherever two gentle edges run into one corner. */
  fold = max(turns.y - min(turns.x, turns.z), fold / 1.4);
  return turns.y > turns.x && turns.y >= turns.z && fold > lines.crease_turn;
}

#if FOLDS
float turn_at(ivec2 pixel, int axis) { return texelFetch(curvature, on_screen(pixel), 0)[axis]; }

/* A crest of curvature that stands out from the surface on both its sides, so that a sphere has none. */
int fold_at(ivec2 pixel, int axis)
{
  ivec2 way = step_along(axis), near = way * ((lines.fold_reach + 1) / 2), far = way * (lines.fold_reach * 3 / 2);
  float turn = turn_at(pixel, axis), side = sign(turn);
  float rise = turn_at(pixel + near - way, axis) - turn_at(pixel - near, axis);
  float fall = turn_at(pixel + near, axis) - turn_at(pixel - near + way, axis);
  float prominence = abs(turn) - max(max(side * turn_at(pixel + far, axis), side * turn_at(pixel - far, axis)), 0.0);
  bool is_crest = side * rise > 0.0 && side * fall <= 0.0 && abs(turn) >= 0.8 * abs(turn_at(pixel, 1 - axis));
  is_crest = is_crest && !is_background(depth_at(on_screen(pixel + far))) && !is_background(depth_at(on_screen(pixel - far)));
  return is_crest && prominence > (turn > 0.0 ? lines.ridge_turn : lines.valley_turn) ? (turn > 0.0 ? RIDGE : VALLEY) : NO_LINE;
}
#endif

float edge_along(ivec2 pixel, int axis)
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
  bool jumps = is_outline || (is_inside && is_jump(depth_at(on_screen(before - way)), depths, depth_at(on_screen(after + way)), faces));
  bool changes_object = is_outline || (is_inside && instance_at(pixel) != instance_at(next));
  bool changes_material = is_inside && material_at(pixel) != material_at(next);
  vec3 here = crease_normal_at(pixel), there = crease_normal_at(next);
  vec3 turns = vec3(distance(crease_normal_at(before), here), distance(here, there), distance(there, crease_normal_at(after)));

  /* From the last kind to the first, which wins. */
  int kind = NO_LINE;
  /* Right beside an outline, a detail would only fray it. */
  bool is_within = is_inside && !jumps && !is_sky.x && !is_sky.w && instance_at(before) == instance_at(after);
#if FOLDS
  kind = is_within && !changes_object ? fold_at(pixel, axis) : NO_LINE;
  kind = kind != NO_LINE && is_on(kind) ? kind : NO_LINE;
#endif
  kind = is_on(CREASE) && is_within && !changes_object && is_crease(turns) ? CREASE : kind;
  int detail = kind;
  kind = is_on(MATERIAL_BOUNDARY) && changes_material ? MATERIAL_BOUNDARY : kind;
  kind = is_on(OBJECT_BOUNDARY) && changes_object ? OBJECT_BOUNDARY : kind;
  kind = is_on(INTERSECTION) && changes_object && !jumps && turns.y > FLUSH ? INTERSECTION : kind;
  kind = is_on(SILHOUETTE) && jumps ? SILHOUETTE : kind;

  bool is_next_owner = depths.z < depths.y;
  /* A loop, which all of a block of pixels without an edge leave at once: llvmpipe runs both sides of an `if`. */
  for (int left = int(kind != NO_LINE && is_inside); left > 0; left -= lines.one) {
    Override object = override_in(line_objects, instance_at(pixel)), next_object = override_in(line_objects, instance_at(next));
    Override paint = override_in(line_materials, material_at(pixel)), next_paint = override_in(line_materials, material_at(next));
    if (!jumps) {
      is_next_owner = changes_object ? next_object.rank < object.rank || (next_object.rank == object.rank && instance_at(next) < instance_at(pixel))
                                     : changes_material && next_paint.rank < paint.rank;
    }
    bool shares_object_group = changes_object && object.group > 0.0 && object.group == next_object.group;
    bool shares_material_group = (changes_object || changes_material) && paint.group > 0.0 && paint.group == next_paint.group;
    kind = kind == MATERIAL_BOUNDARY && !jumps && paint.scale * next_paint.scale == 0.0 ? detail : kind;
    bool lacks_details = kind >= CREASE && !(object.has_details && paint.has_details && next_paint.has_details);
    kind = shares_object_group || shares_material_group || lacks_details ? NO_LINE : kind;
  }
  return pack_edge(kind, is_next_owner);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  edges = vec4(edge_along(pixel, 0), edge_along(pixel, 1), 0.0, 0.0);
}
