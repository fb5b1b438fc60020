/* Finds where a ray meets the scene (render/bvh/tables.py). The trees are complete, so a bit for each level replaces
 * the stack: Laine 2010, "Restart Trail for Stackless BVH Traversal". */
#include "gi/loops.glsl"
#include "lib/view.glsl"

vec4 entry_texel(sampler2D table, int texels, int index, int texel)
{
  return texelFetch(table, ivec2((index & 2047) * texels + texel, index >> 11), 0);
}

#define INSTANCE_CASTS_SHADOW 8 /* As Flags in scene/geometry.py. */

struct Hit {
  float distance;
  int leaf; /* Of the tree over the instances; negative if nothing was met. */
  int triangle;
};

/* A place in a tree. Node 0 is the end; a bit of `trail` is set where a sibling is still to be visited. */
struct Traversal {
  int node;
  uint trail;
};

Traversal backtracked(Traversal traversal)
{
  int levels = max(findLSB(traversal.trail), 0);
  return make_Traversal(traversal.trail == 0u ? 0 : (traversal.node >> levels) ^ 1, (traversal.trail >> uint(levels)) & ~1u);
}

vec3 inverse_of(vec3 direction) { return 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20))); }

/* Where the ray enters a box, or `reach` if it does not. The margin covers rounding in flat boxes. */
float intersect_box(vec3 low, vec3 high, vec3 origin, vec3 inverse_direction, float reach)
{
  vec3 to_low = (low - origin) * inverse_direction, to_high = (high - origin) * inverse_direction;
  float enters = max(max_of(min(to_low, to_high)), 0.0);
  return enters <= min_of(max(to_low, to_high)) * 1.000001 ? min(enters, reach) : reach;
}

/* Goes down, the nearer child first, until it is at a leaf or at the end. */
Traversal to_next_leaf(Traversal traversal, sampler2D nodes, int base, int first_leaf, vec3 origin, vec3 inverse_direction, float reach)
{
  for (int left = first_leaf; left > 0 && traversal.node > 0 && traversal.node < first_leaf; left--) {
    int entry = base + traversal.node;
    vec4 a = entry_texel(nodes, 3, entry, 0), b = entry_texel(nodes, 3, entry, 1), c = entry_texel(nodes, 3, entry, 2);
    float first = intersect_box(a.xyz, vec3(a.w, b.xy), origin, inverse_direction, reach);
    float second = intersect_box(vec3(b.zw, c.x), c.yzw, origin, inverse_direction, reach);
    Traversal up = backtracked(traversal);
    bool meets = min(first, second) < reach;
    traversal.node = meets ? 2 * traversal.node + int(second < first) : up.node;
    traversal.trail = meets ? traversal.trail << 1u | uint(max(first, second) < reach) : up.trail;
    BREAK_IF(traversal.node <= 0 || traversal.node >= first_leaf);
  }
  return traversal;
}

/* The distance, then the weights of the second and third corner. Moller and Trumbore 1997, "Fast, Minimum Storage
 * Ray-Triangle Intersection". */
vec3 intersect_triangle(int triangle, vec3 origin, vec3 direction)
{
  vec3 corner = entry_texel(mesh_triangles, 4, triangle, 0).xyz, offset = origin - corner;
  vec3 side = entry_texel(mesh_triangles, 4, triangle, 1).xyz - corner, other = entry_texel(mesh_triangles, 4, triangle, 2).xyz - corner;
  vec3 p = cross(direction, other), q = cross(offset, side);
  float volume = dot(side, p);
  return volume != 0.0 ? vec3(dot(other, q), dot(offset, p), dot(direction, q)) / volume : vec3(-1.0);
}

void to_object(int leaf, inout vec3 position, inout vec3 direction)
{
  vec4 x = entry_texel(tlas_leaves, 5, leaf, 0), y = entry_texel(tlas_leaves, 5, leaf, 1), z = entry_texel(tlas_leaves, 5, leaf, 2);
  mat3 rows = mat3(x.xyz, y.xyz, z.xyz);
  position = (position - (vec3(x.w, y.w, z.w) - view.origin)) * rows;
  direction = direction * rows;
}

/* The instance's index, its flags, its sets of shadow blockers, and its first entry in `mesh_parts`. */
ivec4 leaf_details(int leaf) { return ivec4(entry_texel(tlas_leaves, 5, leaf, 4)); }

/* Only instances that have `flag`, and are in the set `blockers` unless that is 0. With `any_hit`, the first hit that
 * is found ends the search. */
Hit trace_ray(vec3 position, vec3 direction, float reach, int flag, int blockers, bool any_hit)
{
  const float SEAM = 1e-6; /* Triangles overlap this much, so that no ray slips between two. */
  Hit hit = make_Hit(reach, -1, 0);
  Traversal outer = make_Traversal(reach > 0.0 ? 1 : 0, 0u);
  for (int instances_left = tlas.first_leaf; instances_left > 0 && outer.node > 0; instances_left--) {
    outer = to_next_leaf(outer, tlas_nodes, 0, tlas.first_leaf, position + view.origin, inverse_of(direction), hit.distance);
    int leaf = max(outer.node - tlas.first_leaf, 0);
    ivec4 details = leaf_details(leaf), root = ivec4(entry_texel(tlas_leaves, 5, leaf, 3));
    vec3 origin = position, heading = direction;
    to_object(leaf, origin, heading);
    bool counts = outer.node > 0 && (details.y & flag) != 0 && (blockers == 0 || (details.z & blockers) != 0);
    Traversal inner = make_Traversal(counts ? 1 : 0, 0u);
    for (int leaves_left = root.y; leaves_left > 0 && inner.node > 0; leaves_left--) {
      inner = to_next_leaf(inner, blas_nodes, root.x, root.y, origin, inverse_of(heading), hit.distance);
      int triangle = root.z + (inner.node - root.y) * root.w, end = inner.node > 0 ? triangle + root.w : triangle;
      while (triangle < end) {
        vec3 crossing = intersect_triangle(triangle, origin, heading);
        if (crossing.x > 0.0 && crossing.x < hit.distance && min(crossing.y, crossing.z) >= -SEAM && crossing.y + crossing.z <= 1.0 + SEAM) {
          hit = make_Hit(crossing.x, leaf, triangle);
        }
        BREAK_IF(++triangle >= end);
      }
      inner = backtracked(inner);
      BREAK_IF(inner.node <= 0 || (any_hit && hit.leaf >= 0));
    }
    outer = backtracked(outer);
    BREAK_IF(outer.node <= 0 || (any_hit && hit.leaf >= 0));
  }
  return hit;
}
