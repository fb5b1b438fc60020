/* The surface that a ray has met, with its baked material (render/bvh/baked.py). */
#include "bvh/baked_layout.glsl"
#include "bvh/micro_triangles.glsl"
#include "bvh/traverse.glsl"
#include "lib/instances.glsl"
#include "lib/table.glsl"

struct HitNormals {
  vec3 face; /* Both face the ray. */
  vec3 shading;
  bool is_backfacing;
};

vec3 corner_normal(float bits) { return direction_from_octahedral(vec2(int(bits) & 4095, int(bits) >> 12) / 2047.0 - 1.0); }

HitNormals normals_at(Hit hit, vec3 direction)
{
  Instance instance = load_instance(hit.instance);
  vec4 side = entry_texel(bvh_records, 3, hit.record, 1), corners = entry_texel(triangle_normals, 1, max(hit.triangle, 0), 0);
  vec3 face = cross(normalize(side.xyz), entry_texel(bvh_records, 3, hit.record, 2).xyz);
  bool is_in_object_space = BVH_INSTANCES != 0 && side.w < 0.0;
  face = is_in_object_space ? face * instance.object_from_world : ((instance.flags & INSTANCE_MIRRORED) != 0 ? -face : face);
  face = normalize_or(face, -direction);
  vec3 normal = (1.0 - hit.barycentrics.x - hit.barycentrics.y) * corner_normal(corners.x) + hit.barycentrics.x * corner_normal(corners.y) +
                hit.barycentrics.y * corner_normal(corners.z);
  normal = normalize_or(normal * instance.object_from_world, face);
  /* A flat face has its exact normal. So has one that was displaced far from its corners' normals. */
  normal = dot(normal, face) > 0.99999 || dot(normal, face) < 0.7 ? face : normal;
  float facing = dot(face, direction) > 0.0 ? -1.0 : 1.0;
  return make_HitNormals(face * facing, normal * facing, facing < 0.0);
}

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
