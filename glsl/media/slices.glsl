/* The block `slices` (render/media/slices.py): a view's frustum, cut at depths that spread out with distance. */
#include "lib/view.glsl"

/* `share` runs from 0 to 1 over all slices. */
float slice_depth(float share)
{
  return slices.near + (slices.far - slices.near) * (exp(slices.bend * share) - 1.0) / (exp(slices.bend) - 1.0);
}

float slice_share(float depth)
{
  return log(1.0 + clamp01((depth - slices.near) / (slices.far - slices.near)) * (exp(slices.bend) - 1.0)) / slices.bend;
}

float slice_edge(int index) { return slice_depth(float(index) / float(slices.count)); }

/* The uv and the depth of a position. This sample's view may be a little off the one that was sliced. */
vec3 in_slices(vec3 position)
{
  vec3 own = position + (view.origin - slices.origin);
  vec4 clip = slices.clip_from_position * vec4(own, 1.0);
  return vec3(clip.xy / clip.w * 0.5 + 0.5, dot(own, slices.forward));
}
