/* A closed mesh's share of one slice. Each back face adds the part of the slice in front of it, and each front face
 * takes that away again, which leaves the inside, for any shape and with the camera anywhere. */
#include "material/mesh.glsl"
#include "media/store.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  point_dx = point_dy = blank_point(); /* The faces must agree, or they would not cancel. */
  vec2 depths = cell_depths();
  float steps_before = (depth_of(mesh_position) - depths.x) / max(depths.y - depths.x, 1e-20) * float(params.steps);
  if (steps_before <= 0.0) {
    discard;
  }
#ifdef GENERATED
  ivec2 entry = ivec2(2 * (instance_index % 256), instance_index / 256);
  vec3 low = texelFetch(mesh_bounds, entry, 0).xyz, high = texelFetch(mesh_bounds, entry + ivec2(1, 0), 0).xyz;
#endif
  float weight = (point.is_backfacing ? 1.0 : -1.0) / float(params.steps);
  point.is_backfacing = false;
  point.normal = point.true_normal = point.incoming;
  Medium sum = clear_air();
  for (int i = 0; i < params.steps; i++) {
    vec3 position = cell_position(mix(depths.x, depths.y, (float(i) + 0.5) / float(params.steps)));
    point.position = position + view.origin;
    point.local_position = object.object_from_world * (position - (object.location - view.origin));
#ifdef GENERATED
    GENERATED(point).xyz = (point.local_position - low) / max(high - low, 1e-20);
#endif
    add_medium(sum, evaluate_volume(point), weight * clamp01(steps_before - float(i)));
  }
  sum.emission *= float((object.flags & INSTANCE_MUTED) == 0);
  store_medium(sum);
}
