/* Scatter as gather, in two layers: the texel's own surface with what is behind it, and what spreads over it from in
 * front. After Jimenez 2014, "Next Generation Post Processing in Call of Duty: Advanced Warfare". */

#include "dof/blur.glsl"

#if CELL
/* How much of a box of `width` around x lies between `low` and `high`. */
float overlap(float x, float low, float high, float width)
{
  return clamp01((high - x) / width + 0.5) - clamp01((low - x) / width + 0.5);
}

/* As below, for one cell of the aperture (render/post/aperture_cells.py). Its soft edges add up to its neighbours'. */
float tap_weight(float blur, ivec2 offset, int stride)
{
  float radius = max(abs(blur), 1e-3), width = 2.0 * float(stride) * lens.scale / radius;
  /* The sample's offset within the pixel is undone, or the cells would leave cracks. */
  vec2 way = (2.0 * vec2(offset) + lens.jitter) / lens.stretch;
  vec2 point = lens.middle + way * ((blur < 0.0 ? 1.0 : -1.0) * lens.scale / radius);
  float angle = atan(point.y, point.x + 1e-7), away = length(point);
  vec2 ring = lens.reach;
#  if BLADES
  ring *= aperture_edge(angle, lens.blades);
#  endif
  float turn = mod(angle - lens.angle.x + PI, TAU) - PI;
  float cover = overlap(away, ring.x > 0.0 ? ring.x : -1e6, ring.y, width) *
                overlap(turn, -lens.angle.y, lens.angle.y, min(width / max(away, 1e-6), TAU));
  return cover * min(square(2.0 * float(stride) / radius) / (lens.area * lens.stretch.x), 1.0);
}
#else
/* The share of a tap, `offset` texels away, that its blur spreads to here. Over all taps this adds up to 1. */
float tap_weight(float blur, ivec2 offset, int stride)
{
  float cell = 2.0 * float(stride);
  /* Halving, filling and enlarging blur as well. Their variance is taken off, so that the width comes out right. */
  vec2 radii = blur * lens.stretch;
  radii = sqrt(max(radii * radii - 0.83 * square(cell) - 1.3, 0.25 * radii * radii + 1e-4));
  /* Before the focus the aperture is seen the other way round. The nudge gives the centre a direction. */
  vec2 way = vec2(offset) * (blur < 0.0 ? 2.0 : -2.0) + 1e-4;
  vec2 on_aperture = way / radii;
  float edge = length(way) / length(on_aperture);
#  if BLADES
  edge *= aperture_edge(atan(on_aperture.y, on_aperture.x), lens.blades);
#  endif
  float area = lens.area * (radii.x * radii.y + square(cell) / 12.0);
  return clamp01((edge - length(way)) / cell + 0.5) * min(square(cell) / area, 1.0);
}
#endif

ivec2 tap_reach(float radius, int stride)
{
  return clamp(ivec2(0.5 * radius * lens.extent * lens.stretch / float(stride) + 0.5), ivec2(0), ivec2(96));
}

vec4 own_layer(ivec2 here, float blur)
{
  float radius = abs(blur);
  int stride = tap_stride(radius);
  ivec2 reach = tap_reach(radius, stride);
  float total = 1e-6; /* A cell need not cover its own centroid. */
  vec4 sum = texelFetch(small_color, here, 0) * total;
  for (int y = -reach.y; y <= reach.y; y++) {
    for (int x = -reach.x; x <= reach.x; x++) {
      ivec2 offset = ivec2(x, y) * stride, texel = inside(here + offset, small_blur);
      float other = texelFetch(small_blur, texel, 0).r;
      /* What is behind shows only through this surface's blur. */
      float spread = other < blur ? min(abs(other), radius) : radius;
      float weight = tap_weight(spread * sign(blur), offset, stride) * (1.0 - in_front(other, blur));
      sum += texelFetch(small_color, texel, 0) * weight;
      total += weight;
    }
  }
  return sum / total;
}

/* Premultiplied by `cover`. */
vec4 front_layer(ivec2 here, float blur, float radius, out float cover)
{
  int stride = tap_stride(radius);
  ivec2 reach = tap_reach(radius, stride);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int y = -reach.y; y <= reach.y; y++) {
    for (int x = -reach.x; x <= reach.x; x++) {
      ivec2 offset = ivec2(x, y) * stride, texel = inside(here + offset, small_blur);
      float other = texelFetch(small_blur, texel, 0).r;
      float weight = tap_weight(other, offset, stride);
      weight *= in_front(other, blur) * (1.0 - sharpness(other));
      sum += texelFetch(small_color, texel, 0) * weight;
      total += weight;
    }
  }
  cover = min(total, 1.0);
  return sum / max(total, 1.0);
}

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  float blur = texelFetch(small_blur, here, 0).r;
  float front_radius = 2.0 * texelFetch(tiles, here / params.tile, 0).r;
  float cover = 0.0;
  own = texelFetch(small_color, here, 0);
  front = vec4(0.0);
  if (sharpness(blur) < 1.0) {
    own = own_layer(here, blur);
  }
  if (sharpness(front_radius) < 1.0) {
    front = front_layer(here, blur, front_radius, cover);
  }
  front_cover = vec4(cover, tap_stride(front_radius), 0.0, 0.0);
}
