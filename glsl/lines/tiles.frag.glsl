/* 1 for each tile that has an edge. */

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * params.tile, last = textureSize(edges, 0) - 1;
  vec2 sum = vec2(0.0);
  for (int y = 0; y < params.tile; y++) {
    for (int x = 0; x < params.tile; x++) {
      sum += texelFetch(edges, min(first + ivec2(x, y), last), 0).rg;
    }
  }
  has_edge = vec4(sum.x + sum.y > 0.0);
}
