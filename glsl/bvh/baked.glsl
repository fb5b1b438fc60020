/* The surface that a ray has met, with its baked material (render/bvh/baked.py). */
#include "bvh/baked_layout.glsl"
#include "bvh/micro_triangles.glsl"
#include "bvh/normals.glsl"
#include "lib/table.glsl"

ivec2 baked_texel(Hit hit, bool from_behind)
{
  ivec2 own = ivec2(entry_texel(baked_layout, 1, max(hit.triangle, 0), 0).xy); /* The cuts are negative if it has two sides. */
  return table_texel(own.x + micro_triangle_at(hit.barycentrics, abs(own.y)) + (own.y < 0 && from_behind ? own.y * own.y : 0));
}

Surface baked_surface(Hit hit, vec3 direction)
{
  HitNormals normals = normals_at(hit, direction);
  ivec2 texel = baked_texel(hit, normals.is_backfacing);
  Surface surface = blank_surface(normals.face, dot(normals.shading, direction) < 0.0 ? normals.shading : normals.face);
  unpack_baked(texelFetch(baked_surfaces, texel, 0), surface);
  float cosine = -dot(surface.normal, direction);
  surface.diffuse *= under_reflection(surface.specular, cosine);
#if HAIR
  surface.fibre = transformed(unpack_fibre(texelFetch(baked_fibres, texel, 0)), load_instance(hit.instance).world_from_object);
#endif
#if BAKED_TRANSMISSION
  uvec4 bits = texelFetch(baked_transmission, texel, 0);
  surface.transparency = unpack_color(bits.x);
  surface.refraction = unpack_color(bits.y) * under_glass(surface.specular, cosine);
  surface.translucency = unpack_color(bits.w);
  surface.ior = normals.is_backfacing ? 1.0 / surface.ior : surface.ior;
#endif
  return surface;
}
