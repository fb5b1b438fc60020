/* 1 within half of `width` of a triangle's edge. Each barycentric falls to zero at one edge, at a constant slope. */
float wireframe(ShadingPoint point, float width, bool is_in_pixels)
{
  vec3 dx = point_dx.position, dy = point_dy.position;
  if (is_in_pixels) {
    width *= 0.5 * (length(cross(dx, point.incoming)) + length(cross(dy, point.incoming)));
  }
  vec3 weights = vec3(point.parametric, 1.0 - point.parametric.x - point.parametric.y);
  vec3 rise_x = vec3(point_dx.parametric, -point_dx.parametric.x - point_dx.parametric.y);
  vec3 rise_y = vec3(point_dy.parametric, -point_dy.parametric.x - point_dy.parametric.y);
  mat3 level_lines = outerProduct(dy, rise_x) - outerProduct(dx, rise_y);
  vec3 slopes_by_area = vec3(length(level_lines[0]), length(level_lines[1]), length(level_lines[2]));
  return float(any(lessThan(abs(weights) * length(cross(dx, dy)), 0.5 * abs(width) * slopes_by_area)));
}
