/* Keeps the tiles that have an edge, which bilinear filtering widens by half a tile. */

void main()
{
  vec2 uv = gl_FragCoord.xy / vec2(textureSize(tiles, 0) * params.tile);
  if (textureLod(tiles, uv, 0.0).r <= 0.0) {
    discard;
  }
}
