/* The kinds of line, as Kind in settings/style/lines.py, and the tables of render/style/line_tables.py. */
#include "gbuffer/normals.glsl"

#define NO_LINE -1
#define SILHOUETTE 0
#define INTERSECTION 1
#define OBJECT_BOUNDARY 2
#define MATERIAL_BOUNDARY 3
#define CREASE 4
#define RIDGE 5
#define VALLEY 6
#define MARKED 7
#define BORDER 8
#define HIDDEN 9

ivec2 on_screen(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(view.size) - 1); }

struct Override {
  float scale; /* 0 if it has no lines. */
  float group;
  bool has_details;
  bool has_strokes; /* Its mesh's edges can stand in for the image's. */
  float rank; /* Where two surfaces touch, the one of lower rank owns the line. */
};

vec4 override_texel(sampler2D table, int index, int column) { return texelFetch(table, ivec2((index & 255) * 2 + column, index >> 8), 0); }

Override override_in(sampler2D table, int index)
{
  vec4 texel = override_texel(table, index, 0);
  return make_Override(texel.x, texel.y, (int(texel.z) & 1) != 0, (int(texel.z) & 2) != 0, texel.w);
}

bool share_group(Override one, Override other) { return one.group > 0.0 && one.group == other.group; }
