/* Bakes a light's node tree: over directions for a sun, point or spot, over the surface for an area light.
 * The tree is evaluated at 1 m and at 2 m, which gives the exponent of a Light Falloff node. */
#include "lib/packing.glsl"
#include "material/closures.glsl"
#include "generated/nodes"

void main()
{
  mat3 axes = mat3(params.world_from_light);
  object = make_Instance(0, axes, inverse(axes), params.world_from_light[3].xyz, vec4(1.0), 0.0, 0.0, 0, 0);
  vec3 toward = direction_from_octahedral(screen_uv * 2.0 - 1.0);
  toward = params.is_area != 0 ? vec3(0.0, 0.0, 1.0) : normalize(vec3(toward.xy / params.widening, toward.z));
  ShadingPoint point = blank_point();
  point.local_position = vec3((screen_uv * 2.0 - 1.0) * params.half_size * float(params.is_area), 0.0);
  point.position = object.location + axes * point.local_position;
  point.normal = point.true_normal = point.incoming = -(mat3(params.rotation) * toward);
  point.parametric = screen_uv;
  point_dx = point_dy = blank_point();
  vec3 emission[2];
  for (int i = 0; i < params.two; i++) {
    point.ray_length = float(i + 1);
    Surface surface = blank_surface(point.normal, point.normal);
    evaluate_surface(point, surface);
    emission[i] = max(surface.emission, 0.0);
  }
  color = finite(vec4(emission[0], log2((mean_of(emission[1]) + 1e-9) / (mean_of(emission[0]) + 1e-9))));
}
