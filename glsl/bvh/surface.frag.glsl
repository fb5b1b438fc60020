/* Evaluates one material where rays have met it, into a G-buffer of their own. */
#include "bvh/point.glsl"
#include "gbuffer/layout.glsl"
#include "material/height.glsl"

/* Bump needs two steps along the surface, each about a pixel long. */
void take_derivatives(Triangle triangle, float footprint)
{
  point_dx = triangle_point(triangle, vec3(-1.0, 1.0, 0.0));
  point_dy = triangle_point(triangle, vec3(-1.0, 0.0, 1.0));
  vec2 shares = footprint / vec2(length(point_dx.position), length(point_dy.position));
  ShadingPoint along_x = shifted(blank_point(), vec2(shares.x, 0.0));
  point_dy = shifted(blank_point(), vec2(0.0, shares.y));
  point_dx = along_x;
}

ShadingPoint hit_point(ivec2 pixel)
{
  vec3 hit = texelFetch(ray_hits, pixel, 0).xyz, start = texelFetch(ray_origins, pixel, 0).xyz, direction = texelFetch(ray_directions, pixel, 0).xyz;
  object = load_instance(int(hit.y));
  Triangle triangle = load_triangle(int(hit.z));
  ShadingPoint point = triangle_point(triangle, corner_weights(texelFetch(ray_barycentrics, pixel, 0).xy));
  take_derivatives(triangle, pixel_size_at(length(start) + hit.x));
  vec3 face = normal_to_world(face_normal_of(triangle));
  point.normal = normalize_or(normal_to_world(point.normal), face);
#if DISPLACEMENT
  point.position += object.location;
  face = point.normal = normal_from_displacement(point);
#endif
  point.is_backfacing = dot(face, direction) > 0.0;
  point.true_normal = point.is_backfacing ? -face : face;
  point.normal = point.is_backfacing ? -point.normal : point.normal;
  point.position = start + direction * hit.x + view.origin;
  point.incoming = -direction;
  point.ray_length = hit.x;
  return point;
}

void main()
{
  ShadingPoint point = hit_point(ivec2(gl_FragCoord.xy));
  Surface surface = blank_surface(point.true_normal, point.normal);
  surface.model = material.model;
  evaluate_surface(apply_height(point), surface);
  surface.emission *= float((object.flags & INSTANCE_MUTED) == 0);
  if (point.is_backfacing && (view.ray_type == RAY_SHADOW ? material.culls_in_shadow : material.culls) != 0) {
    surface = blank_surface(point.true_normal, point.normal);
    surface.transparency = vec3(1.0);
  }
  if (params.merges_lobes != 0) {
    surface.specular = merged(surface.specular, surface.second);
    surface.diffuse += surface.sheen;
  }
  out_geometry = pack_geometry(surface, 0);
  out_colors = pack_colors(surface);
  out_emission = finite(vec4(surface.emission, 0.0));
  out_gloss = pack_gloss(surface);
  out_scatter = pack_scatter(surface);
  out_transmission = pack_transmission(surface, point.is_backfacing);
}
