/* Makes each hit's material its depth. */

void main()
{
  const float MATERIAL_STEP = 1.0 / 65536.0;
  gl_FragDepth = texelFetch(ray_hits, ivec2(gl_FragCoord.xy), 0).w * MATERIAL_STEP;
}
