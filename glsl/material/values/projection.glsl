/* From a point or a direction to a place in an image. */
#include "material/values/arithmetic.glsl"

vec2 project_tube(vec3 p) { return vec2(0.5 - angle_of(p.x - 0.5, p.y - 0.5) / TAU, p.z); }

float latitude_of(vec3 direction) { return angle_of(direction.z, length(direction.xy)); }

vec2 project_sphere(vec3 p) { return vec2(project_tube(p).x, 0.5 + latitude_of(p - 0.5) / PI); }

vec2 project_equirectangular(vec3 direction)
{
  return vec2(0.5 - angle_of(direction.y, direction.x) / TAU, 0.5 + latitude_of(direction) / PI);
}

/* The ball is seen along +Y, and its normal lies halfway between the eye and the direction. */
vec2 project_mirror_ball(vec3 direction)
{
  return 0.5 + 0.5 * normalize_or(normalize_or(direction, vec3(0.0)) - vec3(0.0, 1.0, 0.0), vec3(0.0)).xz;
}

/* Each face of the box shows the image the right way round. */
vec2 project_box(vec3 p, vec3 normal, int axis)
{
  vec3 across = mix(p.yxy, 1.0 - p.yxy, greaterThan(normal * vec3(-1.0, 1.0, 1.0), vec3(0.0)));
  return vec2(across[axis], axis == 2 ? p.x : p.z);
}

/* The share of each axis. Along an edge of the box two faces blend, and near a corner all three. */
vec3 box_shares(vec3 normal, float blend)
{
  vec3 n = abs(normal) / dot(abs(normal), vec3(1.0));
  blend = max(blend, 1e-5);
  float threshold = 0.5 + 0.5 * blend;
  vec3 pairs = max(n + n.yzx, 1e-20); /* xy, yz, zx */
  vec3 leads = clamp01((n / pairs - 0.5) / blend + 0.5);
  bvec3 is_edge = lessThan(n.zxy, (1.0 - threshold) * pairs);
  vec3 alone = step(1.0, leads) * step(leads.zxy, vec3(0.0));
  return max_of(alone) > 0.0 ? alone :
         is_edge.x ? vec3(leads.x, 1.0 - leads.x, 0.0) :
         is_edge.y ? vec3(0.0, leads.y, 1.0 - leads.y) :
         is_edge.z ? vec3(1.0 - leads.z, 0.0, leads.z) : ((2.0 - threshold) * n + threshold - 1.0) / blend;
}
