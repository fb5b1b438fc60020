/* What the code of a node tree knows about the place where it is evaluated.
 *
 * It can also read the blocks `view` (view.ray_type tells what kind of ray this is) and `material`
 * (material.pass_index). Exactly one of DOMAIN_MATERIAL, DOMAIN_WORLD and DOMAIN_LIGHT is defined. It runs in the
 * vertex stage too, for displacement: there FRAGMENT_STAGE is not defined, and there are no derivatives.
 */
#include "lib/view.glsl"
#include "lib/instances.glsl"

/* Vectors are in world space. The normals face `incoming`, as in Cycles. In a world, `position` is the direction
 * of the ray, and `normal` and `incoming` are its opposite. On a light, the point is on its emitting surface. */
struct ShadingPoint {
  vec3 position;
  vec3 local_position;
  vec3 normal;
  vec3 true_normal;
  vec3 incoming;
  bool is_backfacing;
  float ray_length;
  vec2 parametric; /* Barycentrics under Feature.BARYCENTRICS; on a light, 0 to 1 across it. */
  vec4 attributes[ATTRIBUTE_SLOTS];
};

Instance object;

/* How a point changes from one pixel to the next. */
ShadingPoint point_dx;
ShadingPoint point_dy;

ShadingPoint blank_point()
{
  ShadingPoint point;
  point.position = point.local_position = point.normal = point.true_normal = point.incoming = vec3(0.0);
  point.is_backfacing = false;
  point.ray_length = 0.0;
  point.parametric = vec2(0.0);
  for (int i = 0; i < ATTRIBUTE_SLOTS; i++) {
    point.attributes[i] = vec4(0.0);
  }
  return point;
}

/* The point that the surface's plane has `pixels` away on the screen. */
ShadingPoint shifted(ShadingPoint point, vec2 pixels)
{
  point.position += point_dx.position * pixels.x + point_dy.position * pixels.y;
  point.local_position += point_dx.local_position * pixels.x + point_dy.local_position * pixels.y;
  point.parametric += point_dx.parametric * pixels.x + point_dy.parametric * pixels.y;
  for (int i = 0; i < ATTRIBUTE_SLOTS; i++) {
    point.attributes[i] += point_dx.attributes[i] * pixels.x + point_dy.attributes[i] * pixels.y;
  }
  return point;
}

/* Tilts `normal` for a height that rises by `rise` over one pixel in x and in y.
 * Mikkelsen 2010, "Bump Mapping Unparametrized Surfaces on the GPU". */
vec3 bumped(vec3 normal, vec2 rise)
{
  vec3 across_x = cross(point_dy.position, normal), across_y = cross(normal, point_dx.position);
  float area = dot(point_dx.position, across_x);
  return normalize_or(abs(area) * normal - sign(area) * (rise.x * across_x + rise.y * across_y), normal);
}

vec3 normal_to_world(vec3 normal) { return normalize_or(normal * object.object_from_world, vec3(0.0)); }
vec3 normal_to_object(vec3 normal) { return normalize_or(normal * object.world_from_object, vec3(0.0)); }

vec4 object_attribute(int slot)
{
  return instance_texel(object.index, FIRST_ATTRIBUTE_COLUMN + int(material.attribute_columns[slot].x));
}
