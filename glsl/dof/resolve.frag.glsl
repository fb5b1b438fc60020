/* Joins the half-size blur with the full-size image, and does the blurs that are too small for the former. */

#include "dof/thin_lens.glsl"

vec4 color_at(ivec2 pixel) { return texelFetch(image, inside(pixel, image), 0); }

/* How much of a pixel a small blur covers. The soft edge widens the blur, which is allowed for. */
float small_disc(float radius, int x, int y)
{
  return clamp01(sqrt(max(square(radius) - 0.25, 0.0)) - length(vec2(x, y) / lens.stretch) + 0.5);
}

vec4 slightly_blurred(ivec2 here, float blur)
{
  float radius = min(abs(blur), 3.5);
  int reach = radius < 0.7 ? 0 : min(int(radius + 0.45), 3);
  vec4 sum = color_at(here);
  float total = 1.0;
  for (int y = -reach; y <= reach; y++) {
    for (int x = -reach; x <= reach; x++) {
      float other = blur_at(here + ivec2(x, y));
      float spread = other < blur ? min(abs(other), radius) : radius;
      float weight = x != 0 || y != 0 ? small_disc(spread, x, y) * (1.0 - in_front(other, blur)) : 0.0;
      sum += color_at(here + ivec2(x, y)) * weight;
      total += weight;
    }
  }
  return sum / total;
}

/* Spreads the slight blur of what is in front over this pixel. */
vec4 with_soft_edge(ivec2 here, float blur, vec4 behind)
{
  vec4 sum = vec4(0.0);
  float cover = 0.0;
  for (int y = -3; y <= 3; y++) {
    for (int x = -3; x <= 3; x++) {
      float other = blur_at(here + ivec2(x, y));
      float weight = small_disc(other, x, y) / max(PI * lens.stretch.x * square(other) - 0.5, 1.0);
      weight *= in_front(other, blur) * sharpness(other);
      sum += color_at(here + ivec2(x, y)) * weight;
      cover += weight;
    }
  }
  return sum / max(cover, 1.0) + behind * clamp01(1.0 - cover);
}

/* Enlarges the half-size image. Texels that a sharp neighbour has claimed are passed over: they would leave a rim of
 * unblurred background around it. The result is whether such a neighbour has a slight blur. */
bool enlarge(float blur, out vec4 color, out float share)
{
  bool has_soft_edge = false;
  vec2 place = 0.5 * gl_FragCoord.xy - 0.5;
  ivec2 corner = ivec2(floor(place));
  color = vec4(0.0);
  share = 0.0;
  float total = 0.0;
  for (int rim = 0; rim < 2 && total < 0.1; rim++) {
    for (int y = -rim; y < 2 + rim; y++) {
      for (int x = -rim; x < 2 + rim; x++) {
        ivec2 texel = inside(corner + ivec2(x, y), layer);
        vec2 other = texelFetch(kept, texel, 0).rg;
        vec2 tent = clamp01(1.0 - abs(vec2(corner + ivec2(x, y)) - place) / float(1 + rim));
        float claimed = in_front(other.g, blur) * clamp01(1.3 * (sharpness(other.g) - sharpness(blur)));
        has_soft_edge = has_soft_edge || in_front(other.g, blur) * sharpness(other.g) * step(0.7, abs(other.g)) > 0.0;
        float weight = tent.x * tent.y * max(1.0 - claimed, 1e-4);
        color += texelFetch(layer, texel, 0) * weight;
        share += other.r * weight;
        total += weight;
      }
    }
  }
  color /= total;
  share /= total;
  return has_soft_edge;
}

/* In an anti-aliased image a sharp thing covers part of the pixels beside it, which its depth does not show. That
 * part is told from where the pixel's colour lies between its two neighbours', and is put back. */
vec4 with_sharp_edge(ivec2 here, float blur, vec4 blurred)
{
  float most = 0.0;
  vec4 edge_color = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    ivec2 side = ivec2(i == 0, i == 1) - ivec2(i == 2, i == 3);
    float other = blur_at(here + side);
    vec4 near_color = color_at(here + side), far_color = color_at(here - side);
    vec4 span = near_color - far_color;
    float cover = clamp01(dot(color_at(here) - far_color, span) / max(dot(span, span), 1e-8));
    cover *= in_front(other, blur) * clamp01(1.5 - abs(other)) * (1.0 - sharpness(blur));
    edge_color = cover > most ? near_color : edge_color;
    most = max(most, cover);
  }
  return mix(blurred, edge_color, most);
}

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  float blur = blur_at(here);
  float share;
  bool has_soft_edge = enlarge(blur, result, share);
  if (share > 1e-3) {
    result += slightly_blurred(here, blur) * share;
  }
  if (has_soft_edge) {
    result = with_soft_edge(here, blur, result);
  }
#ifdef ANTI_ALIASED
  result = with_sharp_edge(here, blur, result);
#endif
}
