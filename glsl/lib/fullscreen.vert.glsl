void main()
{
  screen_uv = corner * 0.5 + 0.5;
  gl_Position = vec4(corner, 1.0, 1.0); /* On the far plane, so that it can also clear depth. */
}
