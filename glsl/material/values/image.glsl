/* Sampling Blender's image textures. They are shared with Blender and always repeat, so other extensions are ours. */
#include "material/values/srgb.glsl"

#define IMAGE_REPEAT 0
#define IMAGE_EXTEND 1
#define IMAGE_MIRROR 2
#define IMAGE_CLIP 3
#define IMAGE_CLIP_ALPHA 4 /* For colours that are not yet multiplied by alpha. */
#define UDIM_ROWS 4
#define UDIM_SLACK 1e-4 /* Interpolation can round a UV to just outside its face. */

vec4 clip_weights(int extension, float inside)
{
  return extension < IMAGE_CLIP ? vec4(1.0) : vec4(vec3(extension == IMAGE_CLIP ? inside : sign(inside)), inside);
}

/* Bilinear, through the mipmaps where there are derivatives and `uv` has no seams. */
vec4 image_smooth(sampler2D image, vec2 uv, int extension, bool uses_mipmaps)
{
  vec2 size = vec2(textureSize(image, 0)), margin = 0.5 / size;
  vec2 inside = clamp01((0.5 - abs(uv - 0.5)) * size + 0.5);
#ifdef FRAGMENT_STAGE
  if (uses_mipmaps) {
    margin = clamp(fwidth(uv) * exp2(view.texture_bias), margin, vec2(0.5));
  }
#endif
  if (extension != IMAGE_REPEAT) {
    uv = clamp(extension == IMAGE_MIRROR ? 1.0 - abs(mod(uv, 2.0) - 1.0) : uv, margin, 1.0 - margin);
  }
  vec4 coverage = clip_weights(extension, inside.x * inside.y);
#ifdef FRAGMENT_STAGE
  if (uses_mipmaps) {
    return coverage * texture(image, uv, view.texture_bias);
  }
#endif
  return coverage * textureLod(image, uv, 0.0);
}

struct Tap {
  ivec2 texel;
  vec4 weight;
};

/* Box, tent or cubic B-spline, by the number of texels that it spans. */
vec2 filter_weight(vec2 away, int span)
{
  vec2 near = max(1.0 - abs(away), 0.0), far = max(2.0 - abs(away), 0.0);
  return span == 1 ? vec2(1.0) : span == 2 ? near : (far * far * far - 4.0 * near * near * near) / 6.0;
}

Tap image_tap(vec2 uv, vec2 size, int extension, int span, int index)
{
  vec2 place = uv * size - 0.5;
  vec2 texel = floor(place + 1.0 - 0.5 * float(span)) + vec2(index % span, index / span);
  vec2 weights = filter_weight(texel - place, span);
  vec2 centre = texel + 0.5;
  vec2 inside = step(abs(centre - 0.5 * size), 0.5 * size);
  vec2 reaches = step(abs(uv - 0.5) * size, 0.5 * (size + float(span - 1)));
  vec4 coverage = clip_weights(extension, inside.x * inside.y);
  coverage.rgb = extension == IMAGE_CLIP_ALPHA ? vec3(reaches.x * reaches.y) : coverage.rgb;
  centre = extension == IMAGE_REPEAT ? mod(centre, size) :
           extension == IMAGE_MIRROR ? size - abs(mod(centre, 2.0 * size) - size) : centre;
  return make_Tap(ivec2(clamp(centre, vec2(0.0), size - 0.5)), weights.x * weights.y * coverage);
}

/* Filtered here, at full precision: a GPU's own filter has 8-bit weights, whose steps show in slopes. */
vec4 image_exact(sampler2D image, vec2 uv, int extension, int span)
{
  vec4 sum = vec4(0.0);
  for (int index = 0; index < span * span; index++) {
    Tap tap = image_tap(uv, vec2(textureSize(image, 0)), extension, span, index);
    sum += tap.weight * texelFetch(image, tap.texel, 0);
  }
  return sum;
}

/* An image in a layer of a stack (materials/values/image_stack.py). `slot` is its width and height there, its layer,
 * and 1 if it is stored as sRGB. */
vec4 image_in_stack(sampler2DArray stack, vec4 slot, vec2 uv, int extension, int span)
{
  vec4 sum = vec4(0.0);
  for (int index = 0; index < span * span; index++) {
    Tap tap = image_tap(uv, slot.xy, extension, span, index);
    sum += tap.weight * texelFetch(stack, ivec3(tap.texel, int(slot.z)), 0);
  }
  return vec4(slot.w > 0.0 ? srgb_decoded(sum.rgb) : sum.rgb, sum.a);
}

/* From `row` on, the table has a slot for each tile. That of a tile that does not exist is zero. */
vec4 tile_slot(sampler2D table, int row, ivec2 tile)
{
  int number = tile.x + 10 * tile.y, per_row = textureSize(table, 0).x;
  bool is_in_range = min(tile.x, tile.y) >= 0 && tile.x < 10 && number < UDIM_ROWS * per_row;
  ivec2 texel = is_in_range ? ivec2(number % per_row, row + number / per_row) : ivec2(0);
  return is_in_range ? texelFetch(table, texel, 0) : vec4(0.0);
}

/* Magenta outside the tiles. Their borders belong to them: an unwrap often ends exactly there. */
vec4 image_in_tiles(sampler2DArray stack, sampler2D table, int row, vec2 uv, int extension, int span)
{
  vec2 tile = floor(uv);
  vec4 slot = tile_slot(table, row, ivec2(tile));
  for (int corner = 0; corner < 4 && slot.x == 0.0; corner++) {
    tile = floor(uv + UDIM_SLACK * (2.0 * vec2(corner & 1, corner >> 1) - 1.0));
    slot = tile_slot(table, row, ivec2(tile));
  }
  vec2 within = clamp(uv - tile, 0.0, 0.999999); /* At 1, a repeating image would start over. */
  vec4 color = image_in_stack(stack, max(slot, vec4(1.0, 1.0, 0.0, 0.0)), within, extension, span);
  return slot.x > 0.0 ? color : vec4(1.0, 0.0, 1.0, 1.0);
}
