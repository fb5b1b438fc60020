/* The Ambient Occlusion node. Camera passes bind the depth of an earlier pass as `gbuffer_depth`. */
#include "material/point.glsl"

float occlusion_node(ShadingPoint point, vec3 normal, float reach, float only_local)
{
#if HAS_SCENE_DEPTH && defined(FRAGMENT_STAGE)
  GtaoQuery query = make_GtaoQuery(point.position - view.origin, normalize_or(normal, point.normal), point.true_normal,
                              reach > 0.0 ? reach : 1e6, false, only_local > 0.0 ? object.index : -1, 4);
  return gtao_visibility(query);
#else
  return 1.0;
#endif
}
