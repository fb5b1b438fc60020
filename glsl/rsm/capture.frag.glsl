/* A texel of a reflective shadow map. Dachsbacher and Stamminger 2005, "Reflective Shadow Maps".
 *
 *   out_place   the surface, from params.anchor; and the cross-section of the texel's beam there
 *   out_normal  its normal, and the light's index, which is -1 for the camera's view
 *   out_color   its albedo, and its light linking sets */
#include "gi/flags.glsl"
#include "lib/ggx_albedo.glsl"
#include "material/mesh.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  if (mean_of(surface.transparency + surface.refraction) > 0.5) {
    discard;
  }
  vec3 position = mesh_position + (view.origin - params.anchor);
  float width = pixel_size_at(depth_of(mesh_position)), height = width * abs(view.unproject.y / view.unproject.x) * view.size.x / view.size.y;
  /* A sun has a map for each level of voxels, which holds only what no finer one does. */
  bool is_own = all(greaterThanEqual(position, params.low)) && all(lessThanEqual(position, params.high)) &&
                (any(lessThan(position, params.finer_low)) || any(greaterThan(position, params.finer_high)));
  bool is_seen = (object.flags & INSTANCE_SEEN_BY_DIFFUSE) != 0;
  out_place = vec4(position, is_own && is_seen ? width * height * -depth_of(point.incoming) : 0.0);
  out_normal = vec4(point.true_normal, float(params.light));
  out_color = vec4(max(finite(surface.diffuse + glossy_albedo(surface, surface.normal)), 0.0), float(object.light_sets));
}
