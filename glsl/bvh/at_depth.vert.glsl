/* Covers the viewport at one depth, for the depth test to pick pixels by. */

void main()
{
  screen_uv = corner * 0.5 + 0.5;
  gl_Position = vec4(corner, 2.0 * level.depth - 1.0, 1.0);
}
