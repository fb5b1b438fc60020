/* Starts two rays at the nearest glass. `out_glass` is its depth, its roughness and its normal. The roughness is
 * negative where what lies straight behind shows as well. */
#include "gbuffer/depth.glsl"
#include "lib/noise.glsl"
#include "lib/packing.glsl"
#include "material/mesh.glsl"
#include "bvh/ray.glsl"

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  float depth = depth_of(mesh_position), roughness = surface.refraction_roughness;
  if (!bends_light(surface) || is_culled(point) || depth > depth_at(ivec2(gl_FragCoord.xy)) + 1e-5 * abs(depth)) {
    discard;
  }
  vec2 random = sample_noise(gl_FragCoord.xy, 29);
  vec3 eye = point.incoming, face_normal = point.true_normal, normal = surface.refraction_normal;
  float eta = point.is_backfacing ? 1.0 / surface.ior : surface.ior;
  vec3 refracted = transmitted_direction(eye, normal, visible_facet(normal, roughness, eye, random), face_normal, eta);
  vec3 reflected = kept_on_side(reflect(-eye, visible_facet(surface.specular.normal, surface.specular.roughness, eye, random)), face_normal, 1.0);
  bool is_see_through = max_of(surface.transparency) > 0.0 || material.depth_fade > 0.0;
  out_glass = vec4(depth, is_see_through ? -max(roughness, 1e-6) : roughness, octahedral_from(normal));
  out_inside = ray_origin_at(mesh_position, face_normal, refracted);
  out_refracted = ray_direction_of(refracted, roughness);
  out_outside = ray_origin_at(mesh_position, face_normal, reflected);
  out_reflected = ray_direction_of(reflected, surface.specular.roughness);
}
