/* A closed mesh's share of one slice. Each back face adds the part of the slice in front of it, and each front face
 * takes that away again, which leaves the inside, for any shape and with the camera anywhere. */
#include "material/mesh.glsl"
#include "media/store.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  float share = clamp01((depth_of(mesh_position) - params.depths.x) / (params.depths.y - params.depths.x));
  vec3 position = cell_position();
  point.position = position + view.origin;
  point.local_position = object.object_from_world * (position - (object.location - view.origin));
  point.normal = point.true_normal = point.incoming;
#ifdef GENERATED
  ivec2 entry = ivec2(2 * (instance_index % 256), instance_index / 256);
  vec3 low = texelFetch(mesh_bounds, entry, 0).xyz, high = texelFetch(mesh_bounds, entry + ivec2(1, 0), 0).xyz;
  GENERATED(point).xyz = (point.local_position - low) / max(high - low, 1e-20);
#endif
  float sign_of_face = point.is_backfacing ? 1.0 : -1.0;
  point.is_backfacing = false;
  store_medium(evaluate_volume(point), sign_of_face * share);
}
