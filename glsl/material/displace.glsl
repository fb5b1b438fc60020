/* For a vertex stage that has set `object` and passed on its attributes. */

vec3 vertex_displacement(vec3 position)
{
  point_dx = point_dy = blank_point();
  ShadingPoint point = blank_point();
  point.position = position + view.origin;
  point.local_position = vertex_position.xyz;
  read_attributes(point);
#if DISPLACEMENT
  /* The vertex's own normal, not the corner's, or flat-shaded faces would come apart. */
  point.normal = point.true_normal = normal_to_world(SMOOTH_NORMAL(point).xyz);
#endif
  point.incoming = toward_eye(position);
  return evaluate_displacement(point);
}
