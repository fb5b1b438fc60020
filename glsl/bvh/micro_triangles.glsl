/* A triangle with `cuts` along each side is cuts x cuts small ones. Those that point the other way fold into the empty
 * half of the square. */

/* Materials are baked as seen at this cosine, where Fresnel's term is near its mean over all views. */
const float BAKED_COSINE = 0.6;

int micro_triangle_at(vec2 barycentrics, int cuts)
{
  vec2 at = max(barycentrics, 0.0) * float(cuts);
  ivec2 cell = min(ivec2(at), ivec2(cuts - 1));
  cell.y = min(cell.y, cuts - 1 - cell.x);
  bool is_folded = at.x + at.y - float(cell.x + cell.y) > 1.0 && cell.x + cell.y < cuts - 1;
  cell = is_folded ? cuts - 1 - cell.yx : cell;
  return cell.y * cuts + cell.x;
}

vec2 micro_triangle_centre(int index, int cuts)
{
  ivec2 cell = ivec2(index % cuts, index / cuts);
  return (cell.x + cell.y < cuts ? vec2(cell) + 1.0 / 3.0 : vec2(cuts - 1 - cell.yx) + 2.0 / 3.0) / float(cuts);
}
