/* The kinds of line, in the order of Lines.strokes, and the tables of render/style/line_tables.py.
 *
 * An edge lies between two pixels: along axis 0 it is the one with the pixel to the right, and along axis 1 with the
 * pixel above. One of the two owns it, and gives the line its depth, width and colour. */
#include "gbuffer/normals.glsl"

#define NO_LINE -1
#define SILHOUETTE 0
#define INTERSECTION 1
#define OBJECT_BOUNDARY 2
#define MATERIAL_BOUNDARY 3
#define CREASE 4
#define RIDGE 5
#define VALLEY 6

ivec2 step_along(int axis) { return ivec2(1 - axis, axis); }
ivec2 on_screen(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(view.size) - 1); }

/* For an 8-bit channel; 0 is no edge. */
float pack_edge(int kind, bool is_owned_by_next) { return kind == NO_LINE ? 0.0 : float(1 + kind * 2 + int(is_owned_by_next)) / 255.0; }
int kind_of_edge(float edge) { return (int(edge * 255.0 + 0.5) - 1) >> 1; }
int owner_of_edge(float edge) { return (int(edge * 255.0 + 0.5) - 1) & 1; }

struct Override {
  float scale; /* 0 if it has no lines. */
  float group;
  bool has_details;
  float rank; /* Where two surfaces touch, the one of lower rank owns the line. */
};

vec4 override_texel(sampler2D table, int index, int column) { return texelFetch(table, ivec2((index & 255) * 2 + column, index >> 8), 0); }

Override override_in(sampler2D table, int index)
{
  vec4 texel = override_texel(table, index, 0);
  return Override(texel.x, texel.y, texel.z > 0.0, texel.w);
}

/* Changes evenly across a plane in the image, and grows toward the camera. */
float nearness_of(float depth) { return view.is_orthographic != 0 ? -depth : 1.0 / depth; }

/* Whether the middle of three steps along a row of pixels is a jump. A plane has none at any angle: on it, the steps
 * before and after are as large. */
bool is_jump(vec4 depths)
{
  vec4 nearness = vec4(nearness_of(depths.x), nearness_of(depths.y), nearness_of(depths.z), nearness_of(depths.w));
  vec3 steps = nearness.yzw - nearness.xyz;
  vec2 beside = mix(steps.xz * sign(steps.y), vec2(0.0), greaterThanEqual(depths.xw, vec2(BACKGROUND_DEPTH)));
  float least = lines.depth_step * (view.is_orthographic != 0 ? 1.0 : max(nearness.y, nearness.z));
  return abs(steps.y) - 2.0 * max(max_of(beside), 0.0) > least;
}
