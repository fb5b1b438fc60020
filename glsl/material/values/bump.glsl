/* Where the Bump node takes a sample. As in Cycles, a bump that follows UVs or another attribute is a dent from
 * behind, and one that follows a position is not. */
ShadingPoint bump_sample(ShadingPoint point, vec2 pixels)
{
  ShadingPoint nearby = shifted(point, point.is_backfacing ? -pixels : pixels);
  ShadingPoint ahead = shifted(point, pixels);
  nearby.position = ahead.position;
  nearby.local_position = ahead.local_position;
  return nearby;
}

/* How the normal changes over a pixel, in x and in y. */
mat2x3 normal_slopes(ShadingPoint point)
{
#ifdef FRAGMENT_STAGE
  return mat2x3(dFdx(point.normal), dFdy(point.normal)) * (point.is_backfacing ? -1.0 : 1.0);
#else
  return mat2x3(0.0);
#endif
}
