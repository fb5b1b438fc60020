/* Finds where a ray meets the scene. render/bvh/records.py has the layout of `bvh_records`. */
#include "bvh/entries.glsl"
#include "gi/loops.glsl"
#include "lib/view.glsl"

/* A triangle's flags. All but the first are as Flags in scene/geometry.py. */
#define MAY_PASS 1
#define CAMERA_RAY 4
#define SHADOW_RAY 8
#define DIFFUSE_RAY 16
#define GLOSSY_RAY 32

#define RECORD_INSTANCE -5
#define RECORD_TRANSFORM -6
#define MAX_BVH_STEPS 2048

const float UNLIMITED_REACH = 1e20;

struct Hit {
  float distance;
  int triangle; /* Negative if nothing was met. */
  int record;
  int instance;
  vec2 barycentrics; /* The weights of the second and third corner. */
  bool may_pass;
};

/* How far rounding may have moved a point that a ray has met. */
float hit_margin(vec3 position) { return 4e-6 * (length(position) + length(view.origin - bvh.anchor)) + 1e-9; }

#define NO_INSTANCE -2 /* The record of a shared triangle has -1. */

/* The instance that rays now start from, if the rasteriser gave the point. */
int rasterised_instance = NO_INSTANCE;

/* For a material's nodes: the one instance that rays now meet, if it is not negative. */
#if HAS_BVH
int only_instance = NO_INSTANCE;
bool is_wanted(int instance) { return min(instance, only_instance) < 0 || instance == only_instance; }
#else
bool is_wanted(int instance) { return true; }
#endif

vec3 inverse_of(vec3 direction) { return 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20))); }

/* Where a ray crosses one of the six planes of each of a node's children. */
vec4 plane_distances(float bounds, float step_length, float start)
{
  return vec4((ivec4(int(bounds)) >> ivec4(0, 6, 12, 18)) & 63) * step_length + start;
}

/* The children that a ray meets, two bits each, the nearest in the lowest, under a leading 1. */
int children_in_order(vec4 a, vec4 b, vec4 c, vec3 origin, vec3 inverse_direction, float near, float far)
{
  const int NO_CHILD = 0x7fffffff, STEP_BIAS = 348;
  vec3 steps = intBitsToFloat((((ivec3(int(b.w)) >> ivec3(0, 8, 16)) & 255) + STEP_BIAS) << 21) * inverse_direction;
  vec3 start = (a.xyz - origin) * inverse_direction;
  bvec3 is_backward = lessThan(inverse_direction, vec3(0.0));
  vec3 first = mix(b.xyz, c.xyz, is_backward), last = mix(c.xyz, b.xyz, is_backward);
  vec4 enters = max(max(plane_distances(first.x, steps.x, start.x), plane_distances(first.y, steps.y, start.y)),
                    max(plane_distances(first.z, steps.z, start.z), vec4(near)));
  vec4 leaves = min(min(plane_distances(last.x, steps.x, start.x), plane_distances(last.y, steps.y, start.y)),
                    min(plane_distances(last.z, steps.z, start.z), vec4(far))) * 1.00001;
  /* Positive floats sort as their bits do, which leaves the lowest two for the child's number. */
  ivec4 keys = (floatBitsToInt(enters) & 0x7ffffffc) | ivec4(0, 1, 2, 3);
  keys = ivec4(enters.x <= leaves.x ? keys.x : NO_CHILD, enters.y <= leaves.y ? keys.y : NO_CHILD,
               enters.z <= leaves.z && c.w < -2.5 ? keys.z : NO_CHILD, enters.w <= leaves.w && c.w < -3.5 ? keys.w : NO_CHILD);
  keys = ivec4(min(keys.xz, keys.yw), max(keys.xz, keys.yw));
  keys = ivec4(min(keys.xz, keys.yw), max(keys.xz, keys.yw));
  keys = ivec4(keys.x, min(keys.y, keys.z), max(keys.y, keys.z), keys.w);
  int order = keys.w != NO_CHILD ? 4 | (keys.w & 3) : 1;
  order = keys.z != NO_CHILD ? order << 2 | (keys.z & 3) : order;
  order = keys.y != NO_CHILD ? order << 2 | (keys.y & 3) : order;
  return keys.x != NO_CHILD ? order << 2 | (keys.x & 3) : order;
}

/* The distance, then the barycentrics; a negative distance for a miss. Moller and Trumbore 1997, "Fast, Minimum Storage
 * Ray-Triangle Intersection". */
vec3 triangle_crossing(vec3 corner, vec3 side, vec3 other, vec3 origin, vec3 direction, bool is_own)
{
  const float SEAM = 1e-5; /* Triangles overlap this much, so that no ray slips between two. */
  /* A ray that starts this near to a vast triangle's plane has just left it. The rasteriser's rounding mixes all axes. */
  const float ROUNDING = 4e-7;
  vec3 offset = origin - corner, normal = cross(side, other), swept = cross(offset, direction);
  float height = dot(normal, offset), descent = dot(normal, direction);
  vec3 crossing = vec3(-height, -dot(swept, other), dot(swept, side)) * (1.0 / descent);
  bool is_inside = min(crossing.y, crossing.z) >= -SEAM && crossing.y + crossing.z <= 1.0 + SEAM;
  float slack = ROUNDING * dot(abs(normal), is_own ? vec3(max_of(abs(offset))) : abs(offset));
  return is_inside && descent != 0.0 && abs(height) > slack ? crossing : vec3(-1.0);
}

/* The nearest triangle between `near` and `far` that has `flag`. With `stops_early`, any that light cannot pass will do. */
Hit trace_ray(vec3 position, vec3 direction, float near, float far, int flag, bool stops_early)
{
  Hit hit = make_Hit(far, -1, 0, 0, vec2(0.0), false);
  vec3 anchored = position + (view.origin - bvh.anchor), origin = anchored, heading = direction, inverse_heading = inverse_of(direction);
  /* An entry is a node's first child in 24 bits, over the order of those that are still to be visited. */
  uint stack[BVH_STACK], waiting = 1u;
  int record = far > near ? bvh.root : -1, top = 0, top_outside = -1, instance = 0, instance_flags = 0;
  for (int i = 0; i < MAX_BVH_STEPS && record >= 0; i++) {
    ivec2 texel = ivec2((record & 2047) * 3, record >> 11);
    vec4 a = texelFetch(bvh_records, texel, 0), b = texelFetch(bvh_records, texel + ivec2(1, 0), 0), c = texelFetch(bvh_records, texel + ivec2(2, 0), 0);
    int kind = int(c.w), order = 1;
    bool is_done = false;
    if (kind >= 0) {
      vec3 crossing = triangle_crossing(a.xyz, b.xyz, c.xyz, origin, heading, int(b.w) == rasterised_instance);
      /* Of two triangles in one place the same one always wins, however the tree was built. */
      bool is_nearer = crossing.x < hit.distance || (crossing.x == hit.distance && int(a.w) < hit.triangle);
      if ((kind & flag) != 0 && crossing.x > near && is_nearer && is_wanted(int(b.w))) {
        bool is_shared = BVH_INSTANCES != 0 && top_outside >= 0;
        hit = make_Hit(crossing.x, int(a.w), record, is_shared ? instance : int(b.w), crossing.yz, ((is_shared ? kind | instance_flags : kind) & MAY_PASS) != 0);
        is_done = stops_early && !hit.may_pass;
      }
    }
    else if (kind > RECORD_INSTANCE) {
      order = children_in_order(a, b, c, origin, inverse_heading, near, hit.distance);
    }
#if BVH_INSTANCES
    else if (kind == RECORD_TRANSFORM) {
      origin = origin * mat3(a.xyz, b.xyz, c.xyz);
      heading = direction * mat3(a.xyz, b.xyz, c.xyz);
      inverse_heading = inverse_of(heading);
      order = 4;
    }
    else if ((int(b.x) & flag) != 0 && is_wanted(int(b.w))) {
      origin = anchored - a.xyz;
      instance = int(b.w);
      instance_flags = int(b.x);
      top_outside = top + int((waiting & 255u) > 1u);
      order = 4;
    }
#endif
    bool has_siblings = (waiting & 255u) > 1u;
    if (order > 1) {
      stack[top] = waiting;
      top += int(has_siblings);
      record = int(a.w) + (order & 3);
      waiting = uint(int(a.w)) << 8u | uint(order >> 2);
    }
    else {
#if BVH_INSTANCES
      if (!has_siblings && top == top_outside) {
        origin = anchored;
        heading = direction;
        inverse_heading = inverse_of(direction);
        top_outside = -1;
      }
#endif
      top -= int(!has_siblings);
      waiting = has_siblings ? waiting : stack[max(top, 0)];
      record = top < 0 || is_done ? -1 : int(waiting >> 8u) + int(waiting & 3u);
      waiting = (waiting & ~255u) | (waiting & 255u) >> 2u;
    }
    BREAK_IF(record < 0);
  }
  return hit;
}
