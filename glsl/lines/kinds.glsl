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
  return make_Override(texel.x, texel.y, texel.z > 0.0, texel.w);
}

vec3 crease_normal_at(ivec2 pixel)
{
  uvec4 geometry = texelFetch(gbuffer_geometry, on_screen(pixel), 0);
  return unpack_normal(lines.use_bump != 0 ? geometry.x : geometry.z);
}

/* Changes evenly across a plane in the image, and grows toward the camera. */
float nearness_of(float depth) { return view.is_orthographic != 0 ? -depth : 1.0 / depth; }

/* Whether the step between two nearnesses is more than `slope`, another step beside it, can explain. So a plane has
 * no jump at any angle. */
bool exceeds_slope(float from, float to, float slope)
{
  float least = lines.depth_step * (view.is_orthographic != 0 ? 1.0 : max(from, to));
  return abs(to - from) - 2.0 * max(slope * sign(to - from), 0.0) > least;
}
