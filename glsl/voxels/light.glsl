/* The light that the voxels send along a ray or a cone, bound with voxel_light() from render/gi/lookup.py. */
#include "voxels/trace.glsl"
#if VOXEL_CONES
#include "voxels/cones.glsl"
#endif

struct VoxelLight {
  vec4 light; /* What surfaces reflect, and in alpha the share that reaches the sky. */
  vec3 emission; /* What they emit. A cone has that in `light`. */
  vec3 sky_tint; /* The sky's light that passes besides the share in `light`, through coloured glass. */
  VoxelHit hit;
};

/* `aperture` is the tangent of a cone's half angle, which rays ignore. */
VoxelLight trace_light(vec3 origin, vec3 normal, vec3 direction, float aperture, float reach, bool is_glossy)
{
  float ray_reach = reach;
#if VOXEL_CONES
  /* A cone starts out narrower than a voxel, and is a ray for that long. */
  ray_reach = min(reach, level_at(origin).cell * clamp(0.5 / max(aperture, 1e-3), 4.0, 12.0));
#endif
  VoxelHit hit = trace_voxels(origin, normal, direction, ray_reach, is_glossy ? PATCH_UNREFLECTED : 0u);
  vec3 radiance = texelFetch(surfel_radiance, table_texel(max(lit_surfel(hit, origin, direction), 0)), 0).rgb;
  VoxelLight result = make_VoxelLight(hit.surfel < 0 ? vec4(0.0, 0.0, 0.0, min_of(ray_tint)) : vec4(radiance * ray_tint, 0.0), vec3(0.0), vec3(0.0), hit);
  result.sky_tint = hit.surfel < 0 ? ray_tint - min_of(ray_tint) : vec3(0.0);
  result.hit.distance = hit.surfel < 0 ? 1e30 : hit.distance;
#if HAS_EMITTERS
  result.emission = hit.surfel < 0 ? vec3(0.0) : ray_tint * unpack_rgbe(texelFetch(surfel_materials, table_texel(max(hit.surfel, 0)), 0).y);
#endif
#if VOXEL_CONES
  vec4 farther = trace_cone(origin, normal, direction, aperture, ray_reach - 2.0 * level_at(origin).cell, hit.surfel < 0 ? reach : 0.0);
  result.light = hit.surfel < 0 ? farther * vec4(ray_tint, min_of(ray_tint)) : result.light;
  result.sky_tint *= farther.a;
#endif
  return result;
}

/* The radiance of surfaces, and in alpha the share that reaches the sky. `distance_to` is 1e30 if it is not known. */
vec4 voxel_light(vec3 origin, vec3 normal, vec3 direction, float aperture, float reach, bool is_glossy, out float distance_to)
{
  VoxelLight found = trace_light(origin, normal, direction, aperture, reach, is_glossy);
  distance_to = found.hit.distance;
  return found.light + vec4(found.emission, 0.0);
}
