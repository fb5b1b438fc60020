/* What a material's nodes know about a point on a triangle. `object` must be set. */
#include "bvh/triangles.glsl"
#include "material/point.glsl"

/* With weights that add up to 0, it is a step along the triangle instead. */
ShadingPoint triangle_point(Triangle triangle, vec3 weights)
{
  ShadingPoint point = blank_point();
  point.parametric = weights.yz;
  point.local_position = interpolated(triangle, 0, weights).xyz;
  point.position = object.world_from_object * point.local_position;
  point.normal = interpolated(triangle, 1, weights).xyz;
  for (int slot = 0; slot < ATTRIBUTE_SLOTS; slot++) {
    point.attributes[slot] = interpolated(triangle, int(entry_texel(mesh_parts, 4, triangle.part, 1 + slot / 4)[slot % 4]), weights);
  }
  return point;
}
