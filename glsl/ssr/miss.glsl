/* What a reflection shows where the screen has no answer. Bind it with miss_bindings() from render/passes/ssr.py. */
#include "lib/noise.glsl"
#include "lib/view.glsl"
#if HAS_VOXELS
#include "voxels/light.glsl"
#endif

/* The radiance of the surfaces that a ray meets, and in alpha the share of it that reaches the sky. The ray leaves
 * `position`, whose surface has the normal `face_normal`; `aperture` is the tangent of the half angle that it stands for.
 * Unless `is_needed`, the result is not used, and should cost as little as it can. */
vec4 reflection_miss(vec3 position, vec3 face_normal, vec3 direction, float aperture, bool is_needed)
{
#if HAS_VOXELS
  float distance_to;
  fade_following_levels(position, gradient_noise(gl_FragCoord.xy));
  vec3 origin = position + face_normal * (0.15 * level_at(position).cell);
  return voxel_light(origin, face_normal, direction, aperture, is_needed ? 1e30 : 0.0, true, distance_to);
#else
  return vec4(0.0, 0.0, 0.0, 1.0);
#endif
}
