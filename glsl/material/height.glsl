/* What height does to shading. The loops count to a uniform so that the node code is compiled only once. */
#include "material/closures.glsl"
#include "generated/nodes"

const float BUMP_STEP = 0.1; /* Pixels; Blender's default for the Bump node. */

vec3 normal_from_height(ShadingPoint point)
{
  float heights[3];
  for (int i = 0; i < material.three; i++) {
    heights[i] = evaluate_height(shifted(point, BUMP_STEP * vec2(i == 1, i == 2)));
  }
  return bumped(point.normal, vec2(heights[1] - heights[0], heights[2] - heights[0]) / BUMP_STEP);
}

/* The normal of the displaced surface, from a point of the undisplaced one. */
vec3 normal_from_displacement(ShadingPoint point)
{
  vec3 offsets[3];
  for (int i = 0; i < material.three; i++) {
    offsets[i] = evaluate_displacement(shifted(point, BUMP_STEP * vec2(i == 1, i == 2)));
  }
  vec3 dx = point_dx.position - point.normal * dot(point.normal, point_dx.position);
  vec3 dy = point_dy.position - point.normal * dot(point.normal, point_dy.position);
  vec3 normal = cross(dx + (offsets[1] - offsets[0]) / BUMP_STEP, dy + (offsets[2] - offsets[0]) / BUMP_STEP);
  return normalize_or(normal * sign(dot(cross(dx, dy), point.normal)), point.normal);
}

/* A step along the surface, in pixels. That serves every kind of texture coordinate, with no tangents. */
vec2 pixels_along(vec3 offset)
{
  vec3 dx = point_dx.position, dy = point_dy.position, area = cross(dx, dy);
  return vec2(dot(cross(offset, dy), area), dot(cross(dx, offset), area)) / max(length_squared(area), 1e-37);
}

/* Welsh 2004, "Parallax Mapping with Offset Limiting". */
ShadingPoint parallax_point(ShadingPoint point)
{
  vec3 sideways = point.incoming - point.normal * dot(point.normal, point.incoming);
  return shifted(point, pixels_along(sideways) * evaluate_height(point));
}

/* Tatarchuk 2006, "Dynamic Parallax Occlusion Mapping": steps down the eye's ray from the greatest height to the
 * lowest, then halves the step that crossed the surface. */
ShadingPoint relief_point(ShadingPoint point)
{
  float facing = max(dot(point.normal, point.incoming), 0.1);
  vec2 pixels_per_height = pixels_along(point.incoming - point.normal * dot(point.normal, point.incoming)) / facing;
  vec2 range = height_range(point);
  float above = range.y, below = range.x, stride = (range.y - range.x) / float(material.relief_steps);
  bool has_crossed = false;
  for (int i = 0, halvings = 0; i < material.relief_steps + 5 && halvings < 5; i++) {
    float level = has_crossed ? 0.5 * (above + below) : above - stride;
    halvings += int(has_crossed);
    if (evaluate_height(shifted(point, pixels_per_height * level)) >= level) {
      below = level;
      has_crossed = true;
    }
    else {
      above = level;
    }
  }
  return shifted(point, pixels_per_height * 0.5 * (above + below));
}

ShadingPoint apply_height(ShadingPoint point)
{
#if PARALLAX
  point = parallax_point(point);
#elif RELIEF
  point = relief_point(point);
#endif
#if BUMP
  point.normal = normal_from_height(point);
#endif
  return point;
}
