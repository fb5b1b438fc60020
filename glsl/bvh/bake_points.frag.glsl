/* For each texel of some rows of the baked materials: a ray that meets its triangle there. */
#include "bvh/hits.glsl"
#include "bvh/micro_triangles.glsl"
#include "bvh/triangles.glsl"
#include "lib/instances.glsl"
#include "lib/table.glsl"
#include "lib/view.glsl"

void main()
{
  int texel = invocation() + (params.row << 11), index = int(entry_texel(texel_owners, 1, min(texel, params.count - 1), 0).x);
  ivec4 own = ivec4(entry_texel(baked_layout, 1, index, 0));
  int cuts = abs(own.y), within = texel - own.x;
  vec2 barycentrics = micro_triangle_centre(within % (cuts * cuts), cuts);
  Triangle triangle = load_triangle(index);
  Instance instance = load_instance(own.z);
  vec3 weights = corner_weights(barycentrics), face = normalize_or(face_normal_of(triangle) * instance.object_from_world, vec3(0.0, 0.0, 1.0));
  vec3 normal = normalize_or(interpolated(triangle, 1, weights).xyz * instance.object_from_world, face);
  normal = dot(normal, face) > 0.85 ? normal : face; /* Or the ray would come from behind. */
  vec3 eye = basis_around(normal) * vec3(sqrt(1.0 - square(BAKED_COSINE)), 0.0, BAKED_COSINE);
  out_origins = vec4(instance.world_from_object * interpolated(triangle, 0, weights).xyz + (instance.location - view.origin), 0.0);
  out_directions = vec4(within < cuts * cuts ? -eye : eye, 1.0);
  out_hits = vec4(0.0, own.z, index, texel < params.count ? FIRST_MATERIAL + float(own.w) : 0.0);
  out_barycentrics = vec4(barycentrics, 0.0, 0.0);
  gl_FragDepth = out_hits.w * MATERIAL_STEP;
}
