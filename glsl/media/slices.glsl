/* The block `slices` (render/media/slices.py): a view's frustum, cut at depths that spread out with distance.
 * With FOCUSED, each column of cells has cuts of its own, in `fog_columns`. */
#include "lib/view.glsl"

/* `share` runs from 0 to 1 over the frustum's depth. */
float slice_depth(float share)
{
  return slices.near + (slices.far - slices.near) * (exp(slices.bend * share) - 1.0) / (exp(slices.bend) - 1.0);
}

float slice_share(float depth)
{
  return log(1.0 + clamp01((depth - slices.near) / (slices.far - slices.near)) * (exp(slices.bend) - 1.0)) / slices.bend;
}

/* A column's slices from `edges.x` up to `edges.y` lie between these two shares, and the rest before and behind. */
struct Column {
  vec2 shares;
  vec2 edges;
};

Column load_column(ivec2 column)
{
#if FOCUSED
  vec4 texel = texelFetch(fog_columns, column, 0);
  return make_Column(texel.xy, texel.zw);
#else
  return make_Column(vec2(0.0, 1.0), vec2(0.0, float(slices.count)));
#endif
}

float slice_edge(Column column, int index)
{
  vec3 counts = vec3(column.edges, float(slices.count)) - vec3(0.0, column.edges);
  vec3 passed = clamp01((float(index) - vec3(0.0, column.edges)) / max(counts, 1.0));
  passed.x = counts.x > 0.0 ? passed.x : 1.0;
  return slice_depth(dot(passed, vec3(column.shares, 1.0) - vec3(0.0, column.shares)));
}

/* How many slices lie before a depth. Within a slice it is linear in depth. */
float slices_before(Column column, float depth)
{
  vec3 counts = vec3(column.edges, float(slices.count)) - vec3(0.0, column.edges), starts = vec3(0.0, column.shares);
  vec3 passed = clamp01((slice_share(depth) - starts) / max(vec3(column.shares, 1.0) - starts, 1e-9));
  int slice = min(int(dot(passed, counts)), slices.count - 1);
  float near = slice_edge(column, slice);
  return float(slice) + clamp01((depth - near) / max(slice_edge(column, slice + 1) - near, 1e-20));
}

/* The uv and the depth of a position. This sample's view may be a little off the one that was sliced. */
vec3 in_slices(vec3 position)
{
  vec3 own = position + (view.origin - slices.origin);
  vec4 clip = slices.clip_from_position * vec4(own, 1.0);
  return vec3(clip.xy / clip.w * 0.5 + 0.5, dot(own, slices.forward));
}
