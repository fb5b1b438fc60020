/* Gives each of a pixel's 3 x 3 subpixels the colour of the nearby pixels that show the same surface. Chajdas, McGuire
 * and Luebke 2011, "Subpixel Reconstruction Antialiasing for Deferred Shading". A pixel's own sample is its middle
 * subpixel. Where a pixel shows one surface, `smoothed` stays: it has the edges of shadows and textures. */
#include "antialias/subpixel.glsl"
#include "lib/view.glsl"

const float BACKGROUND_DEPTH = 1e10; /* As in gbuffer/depth.glsl. */
const float ALIKE = 1.0, UNLIKE = 8.0; /* Of difference(). */

struct Subpixel {
  vec3 position;
  vec3 normal;
  int instance; /* -1 for the background. */
  vec2 place; /* In pixels. */
};

Subpixel subpixel_at(ivec2 texel)
{
  vec2 stored = texelFetch(subpixels, texel, 0).xy, place = (vec2(texel) + 0.5) / 3.0;
  bool is_surface = stored.x < BACKGROUND_DEPTH;
  return make_Subpixel(position_at(place / view.size, is_surface ? stored.x : 1.0), subpixel_normal(int(stored.y)), is_surface ? subpixel_instance(int(stored.y)) : -1, place);
}

ivec2 inside(ivec2 pixel) { return clamp(pixel, ivec2(0), textureSize(image, 0) - 1); }
Subpixel middle_of(ivec2 pixel) { return subpixel_at(3 * pixel + 1); }

/* By the distance from each other's planes, the angle between them, and the object. */
float difference(Subpixel one, Subpixel other)
{
  if (one.instance < 0 || other.instance < 0) {
    return one.instance == other.instance ? 0.0 : 100.0;
  }
  vec3 offset = other.position - one.position;
  float apart = 0.5 * (abs(dot(offset, one.normal)) + abs(dot(offset, other.normal)));
  apart = max(apart - 0.03 * length(offset), 0.0) / (pixel_size_at(depth_of(one.position)) * max(distance(one.place, other.place), 1.0));
  return min(2.0 * apart, 50.0) + 3.0 * (1.0 - dot(one.normal, other.normal)) + (one.instance == other.instance ? 0.0 : 4.0);
}

/* A wire that is thinner than a pixel misses whole runs of samples, so it is looked for farther off along the axes. */
vec4 color_of_wire(Subpixel wanted, ivec2 pixel, vec4 otherwise)
{
  float least = UNLIKE;
  for (int i = 0; i < params.far_taps && least > 3.0 * ALIKE; i++) {
    int way = 2 + i / 4;
    ivec2 other = inside(pixel + ((i & 1) == 0 ? way : -way) * ((i & 2) == 0 ? ivec2(1, 0) : ivec2(0, 1)));
    float apart = difference(wanted, middle_of(other));
    otherwise = apart < least ? texelFetch(image, other, 0) : otherwise;
    least = min(least, apart);
  }
  return otherwise;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Subpixel middle = middle_of(pixel);
  vec4 own = texelFetch(image, pixel, 0), sum = vec4(0.0);
  int others = 0;
  for (int i = 0; i < params.subpixels; i++) {
    Subpixel subpixel = subpixel_at(3 * pixel + ivec2(i % 3, i / 3));
    if (difference(subpixel, middle) < ALIKE) {
      sum += own;
      continue;
    }
    vec4 found = vec4(0.0);
    float total = 1e-30, least = 100.0;
    for (int j = 0; j < params.subpixels; j++) {
      ivec2 neighbour = inside(pixel + ivec2(j % 3, j / 3) - 1);
      Subpixel shaded = middle_of(neighbour);
      float apart = difference(subpixel, shaded), weight = exp(-3.0 * min(apart, UNLIKE) - length_squared(shaded.place - subpixel.place));
      found += texelFetch(image, neighbour, 0) * weight;
      total += weight;
      least = min(least, apart);
    }
    sum += least < UNLIKE ? found / total : color_of_wire(subpixel, pixel, own);
    others++;
  }
  color = others > 0 ? sum / 9.0 : texelFetch(smoothed, pixel, 0);
}
