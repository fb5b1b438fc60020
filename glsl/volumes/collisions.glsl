/* Where along a column of cells the eye's rays meet the medium. Opacity is the mean over the three channels. */
#include "media/slices.glsl"

/* `before` is as from slices_before(). */
vec3 column_transmittance(ivec2 place, float before)
{
  return exp(-textureLod(fog_optical_depth, (vec3(vec2(place), before) + 0.5) / vec3(textureSize(fog_optical_depth, 0)), 0.0).rgb);
}

/* How many slices lie before the point at which the mean transmittance has fallen to `left`. */
float find_collision(ivec2 place, float left)
{
  int low = 0, high = slices.count;
  for (int i = 0; i < 12 && high - low > 1; i++) {
    int middle = (low + high) / 2;
    bool is_behind = mean_of(exp(-texelFetch(fog_optical_depth, ivec3(place, middle), 0).rgb)) > left;
    low = is_behind ? middle : low;
    high = is_behind ? high : middle;
  }
  vec3 near = texelFetch(fog_optical_depth, ivec3(place, low), 0).rgb;
  vec3 added = texelFetch(fog_optical_depth, ivec3(place, high), 0).rgb - near;
  /* Newton's method on the logarithm, which is exact at once in a grey medium. */
  float within = 0.0;
  for (int i = 0; i < 3; i++) {
    vec3 through = exp(-near - added * within) + 1e-20;
    within = clamp(within + log(mean_of(through) / left) * mean_of(through) / max(mean_of(through * added), 1e-20), 0.0, 0.999);
  }
  return float(low) + within;
}

float depth_in_column(Column column, float before)
{
  return mix(slice_edge(column, int(before)), slice_edge(column, int(before) + 1), fract(before));
}
