/* The normals where a ray has met a triangle. */
#include "bvh/traverse.glsl"
#include "lib/instances.glsl"
#include "lib/packing.glsl"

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
