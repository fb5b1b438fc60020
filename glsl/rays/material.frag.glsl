/* Evaluates one material where rays have met it, into a G-buffer of their own. */
#include "gbuffer/layout.glsl"
#include "material/height.glsl"
#include "bvh/traverse.glsl"

/* The point with these weights of the second and third corner. With `base` 0 it is a step along the triangle instead. */
ShadingPoint triangle_point(int triangle, int part, vec2 weights, float base)
{
  ivec4 layout_of = ivec4(entry_texel(mesh_parts, 4, part, 0));
  ShadingPoint point = blank_point();
  point.parametric = weights;
  for (int i = 0; i < 3; i++) {
    vec4 corner = entry_texel(mesh_triangles, 4, triangle, i);
    float weight = i == 0 ? base - weights.x - weights.y : weights[max(i - 1, 0)];
    int entry = layout_of.y + int(corner.w) * layout_of.z;
    point.local_position += weight * corner.xyz;
    point.normal += weight * entry_texel(mesh_vertices, 1, entry, 0).xyz;
    for (int slot = 0; slot < ATTRIBUTE_SLOTS; slot++) {
      int column = int(entry_texel(mesh_parts, 4, part, 1 + slot / 4)[slot % 4]);
      point.attributes[slot] += weight * entry_texel(mesh_vertices, 1, entry + column, 0);
    }
  }
  point.position = object.world_from_object * point.local_position;
  return point;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 hit = texelFetch(ray_hits, pixel, 0).xyz;
  vec3 start = texelFetch(ray_origins, pixel, 0).xyz, direction = texelFetch(ray_directions, pixel, 0).xyz;
  int leaf = max(int(hit.y), 0), triangle = int(hit.z);
  ivec4 details = leaf_details(leaf);
  int part = details.w + int(entry_texel(mesh_triangles, 4, triangle, 3).x);
  object = load_instance(details.x);
  vec3 origin = start, heading = direction, position = start + direction * hit.x;
  to_object(leaf, origin, heading);
  ShadingPoint point = triangle_point(triangle, part, intersect_triangle(triangle, origin, heading).yz, 1.0);

  /* Bump needs two steps along the surface, each about a pixel long. */
  vec3 corner = entry_texel(mesh_triangles, 4, triangle, 0).xyz;
  vec3 side = entry_texel(mesh_triangles, 4, triangle, 1).xyz - corner, other = entry_texel(mesh_triangles, 4, triangle, 2).xyz - corner;
  float footprint = pixel_size_at(length(start) + hit.x);
  vec2 lengths = vec2(length(object.world_from_object * side), length(object.world_from_object * other));
  point_dx = triangle_point(triangle, part, vec2(footprint / lengths.x, 0.0), 0.0);
  point_dy = triangle_point(triangle, part, vec2(0.0, footprint / lengths.y), 0.0);

  vec3 face = normal_to_world(cross(normalize(side), normalize(other)));
  point.is_backfacing = dot(face, direction) > 0.0;
  point.true_normal = point.is_backfacing ? -face : face;
  point.normal = normalize_or(normal_to_world(point.is_backfacing ? -point.normal : point.normal), point.true_normal);
  point.position = position + view.origin;
  point.incoming = -direction;
  point.ray_length = hit.x;

  Surface surface = blank_surface(point.true_normal, point.normal);
  surface.model = material.model;
  evaluate_surface(apply_height(point), surface);
  surface.specular = merged(surface.specular, surface.second);
  surface.diffuse += surface.sheen;
  out_geometry = pack_geometry(surface, 0);
  out_colors = pack_colors(surface);
  out_emission = finite(vec4(surface.emission, surface.refraction_roughness));
  float eta = point.is_backfacing ? 1.0 / surface.ior : surface.ior;
  out_onward = uvec4(pack_color(surface.transparency), pack_color(surface.refraction), floatBitsToUint(eta), pack_normal(surface.refraction_normal));
}
