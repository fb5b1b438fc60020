/* The Ambient Occlusion, Bevel and Raycast nodes. A pass with HAS_BVH traces the triangles. One with HAS_SCENE_DEPTH
 * binds the depth of an earlier pass as `gbuffer_depth`. In any other, rays meet nothing. */
#include "material/point.glsl"

struct NodeHit {
  int instance; /* Negative if nothing was met. */
  float distance;
  vec3 position;
  vec3 normal; /* It faces the ray. */
};

NodeHit no_hit(float reach) { return make_NodeHit(-1, reach, vec3(0.0), vec3(0.0)); }

#if HAS_BVH && defined(FRAGMENT_STAGE)
#  include "material/node_rays.glsl"
#endif
#if HAS_SCENE_DEPTH && defined(FRAGMENT_STAGE)
#  include "material/screen_hit.glsl"
#endif

/* With both at hand the scene was made for EEVEE, and occlusion keeps its look. */
float occlusion_node(ShadingPoint point, vec3 normal, float reach, bool is_inside, bool is_local, int count)
{
  normal = normalize_or(normal, point.normal);
  reach = reach > 0.0 ? reach : 1e6;
#if HAS_SCENE_DEPTH && defined(FRAGMENT_STAGE)
  if (!is_inside) {
    return gtao_visibility(make_GtaoQuery(point.position - view.origin, normal, point.true_normal, reach, false, is_local ? object.index : -1, 4));
  }
#endif
#if HAS_BVH && defined(FRAGMENT_STAGE)
  return traced_occlusion(point, is_inside ? -normal : normal, reach, is_local, count);
#else
  return 1.0;
#endif
}

vec3 bevel_node(ShadingPoint point, vec3 normal, float radius, int count)
{
#if HAS_BVH && defined(FRAGMENT_STAGE)
  return normalize_or(normal + mean_normal_around(point, radius, count) - point.normal, point.normal);
#else
  return normal;
#endif
}

/* As in Cycles, distances are in lengths of `direction`. */
NodeHit raycast_node(ShadingPoint point, vec3 origin, vec3 direction, float reach, bool is_local)
{
#if HAS_BVH && defined(FRAGMENT_STAGE)
  return traced_hit(point, origin, direction, reach, is_local);
#elif HAS_SCENE_DEPTH && defined(FRAGMENT_STAGE)
  return screen_hit(origin, direction, reach, is_local);
#else
  return no_hit(reach);
#endif
}
