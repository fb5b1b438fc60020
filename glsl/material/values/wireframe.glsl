float mean_seen_length(vec3 a, vec3 b, ShadingPoint point)
{
  return 0.5 * (length(cross(a, point.incoming)) + length(cross(b, point.incoming)));
}

/* 1 within half of `width` of a triangle's edge. Each barycentric falls to zero at one edge, at a constant slope. */
float wireframe(ShadingPoint point, float width, bool is_in_pixels)
{
  vec3 dx = point_dx.position, dy = point_dy.position;
  if (is_in_pixels) {
    /* Cycles lays a pixel flat on the surface, along these two axes, and measures it again as the eye sees it. */
    vec3 first = normalize_or(cross(vec3(1.0), point.true_normal), vec3(0.7071, -0.7071, 0.0));
    width *= mean_seen_length(dx, dy, point) * mean_seen_length(first, cross(point.true_normal, first), point);
  }
  vec3 weights = vec3(point.parametric, 1.0 - point.parametric.x - point.parametric.y);
  vec3 rise_x = vec3(point_dx.parametric, -point_dx.parametric.x - point_dx.parametric.y);
  vec3 rise_y = vec3(point_dy.parametric, -point_dy.parametric.x - point_dy.parametric.y);
  mat3 level_lines = mat3(dy * rise_x.x - dx * rise_y.x, dy * rise_x.y - dx * rise_y.y, dy * rise_x.z - dx * rise_y.z);
  vec3 slopes_by_area = vec3(length(level_lines[0]), length(level_lines[1]), length(level_lines[2]));
  return float(any(lessThan(abs(weights) * length(cross(dx, dy)), 0.5 * abs(width) * slopes_by_area)));
}
