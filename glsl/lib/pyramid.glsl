/* Reads a pyramid (render/core/pyramid.py): an image at half size, with its smaller levels in a column beside it. */

/* The corner and size of a level; level 0 is the half-size one. */
vec4 pyramid_level(vec2 image_size, int level)
{
  vec2 corner = vec2(0.0), size = ceil(image_size / 2.0);
  for (int i = 0; i < level; i++) {
    corner += i == 0 ? vec2(size.x, 0.0) : vec2(0.0, size.y);
    size = ceil(size / 2.0);
  }
  return vec4(corner, size);
}

vec4 pyramid_texel(sampler2D pyramid, vec4 level, vec2 uv)
{
  return textureLod(pyramid, (level.xy + clamp(uv * level.zw, vec2(0.5), level.zw - 0.5)) / vec2(textureSize(pyramid, 0)), 0.0);
}

/* The image, blurred over about `width` pixels. */
vec4 pyramid_blur(sampler2D image, sampler2D pyramid, vec2 uv, float width)
{
  const float LAST_LEVEL = 6.0;
  vec2 size = vec2(textureSize(image, 0));
  float level = clamp(log2(max(width, 1.0)) - 1.0, -1.0, LAST_LEVEL - 0.001);
  int coarse = int(level + 1.0);
  vec4 fine = coarse == 0 ? textureLod(image, uv, 0.0) : pyramid_texel(pyramid, pyramid_level(size, coarse - 1), uv);
  return mix(fine, pyramid_texel(pyramid, pyramid_level(size, coarse), uv), fract(level));
}
