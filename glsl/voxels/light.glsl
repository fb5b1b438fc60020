/* The light that the voxels send along a ray or a cone, bound with voxel_light() from render/indirect/cache.py. */
#include "voxels/trace.glsl"
#if VOXEL_CONES
#include "voxels/cones.glsl"
#endif

/* The radiance of surfaces, and in alpha the share that reaches the sky. `aperture` is the tangent of a cone's half
 * angle, which rays ignore; `distance_to` is how far away the surfaces are, if that is known. */
vec4 voxel_light(vec3 origin, vec3 normal, vec3 direction, float aperture, float reach, bool is_glossy, out float distance_to)
{
#if VOXEL_CONES
  distance_to = 1e30;
  return trace_cone(origin, normal, direction, aperture);
#else
  VoxelHit hit = trace_voxels(origin, normal, direction, reach, is_glossy ? PATCH_UNREFLECTED : 0u);
  vec3 radiance = texelFetch(surfel_radiance, table_texel(max(lit_surfel(hit, origin, direction), 0)), 0).rgb;
  distance_to = hit.surfel < 0 ? 1e30 : hit.distance;
  return hit.surfel < 0 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(radiance, 0.0);
#endif
}
