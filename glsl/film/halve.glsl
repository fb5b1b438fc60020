/* An image at half its size, through a 4x4 tent. */

void main()
{
  vec2 reach = 0.75 / vec2(textureSize(image, 0));
  color = 0.25 * (textureLod(image, screen_uv - reach, 0.0) + textureLod(image, screen_uv + reach, 0.0) +
                  textureLod(image, screen_uv + vec2(reach.x, -reach.y), 0.0) +
                  textureLod(image, screen_uv + vec2(-reach.x, reach.y), 0.0));
}
