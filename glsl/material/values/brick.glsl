/* An integer hash with the constants of Blender's Brick Texture, so that each brick has the same shade. */
float brick_shade(int row, int column)
{
  uint n = uint((row << 16) + (column & 0xffff) + 1013) & 0x7fffffffu;
  n ^= n >> 13u;
  return float((n * (n * n * 60493u + 19990303u) + 1376312589u) & 0x7fffffffu) / 2147483648.0;
}

/* Every `courses.y` rows shift by `courses.x`, and every `courses.w` rows are squashed by `courses.z`.
 * Returns the brick's random shade and the share of mortar. */
vec2 brick_wall(vec2 p, vec2 size, vec4 courses, float mortar_width, float mortar_smoothness)
{
  float row = floor(p.y / size.y);
  bvec2 is_special = lessThan(mod(vec2(row + 0.5), courses.yw), vec2(1.0));
  size.x *= is_special.y ? courses.z : 1.0;
  p.x += is_special.x ? size.x * courses.x : 0.0;
  vec2 brick = floor(p / size);
  vec2 within = p - brick * size;
  vec2 to_joint = min(within, size - within);
  float depth = mortar_width - min(to_joint.x, to_joint.y);
  float mortar = mortar_smoothness == 0.0 ? 1.0 : smoothstep(0.0, 1.0, depth / (mortar_width * mortar_smoothness));
  return vec2(brick_shade(int(row), int(brick.x)), depth > 0.0 ? mortar : 0.0);
}
