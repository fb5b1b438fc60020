/* The `view` block (render/core/view.py): a camera, or a light's view of the scene.
 *
 * A "position" has the world's axes but is relative to view.origin, which keeps its precision in a scene that is
 * kilometres from the world's origin. "Depth" is distance along the view's axis.
 */
#include "lib/math.glsl"

#define RAY_CAMERA 0
#define RAY_SHADOW 1
#define RAY_DIFFUSE 2
#define RAY_GLOSSY 3

vec3 view_to_world(vec3 v) { return mat3(view.world_from_view) * v; }
vec3 world_to_view(vec3 v) { return v * mat3(view.world_from_view); }
float depth_of(vec3 position) { return -dot(position, view.world_from_view[2].xyz); }

/* Looking down -Z. */
vec3 view_space_at(vec2 uv, float depth)
{
  vec2 lateral = uv * view.unproject.xy + view.unproject.zw;
  return vec3(lateral * (view.is_orthographic != 0 ? 1.0 : depth), -depth);
}

vec3 position_at(vec2 uv, float depth) { return view_to_world(view_space_at(uv, depth)); }

vec2 uv_of(vec3 position)
{
  vec4 clip = view.clip_from_position * vec4(position, 1.0);
  return clip.xy / clip.w * 0.5 + 0.5;
}

vec3 toward_eye(vec3 position)
{
  vec3 backward = view.world_from_view[2].xyz;
  return view.is_orthographic != 0 ? backward : normalize_or(-position, backward);
}

/* The width of a pixel, in metres. */
float pixel_size_at(float depth)
{
  return abs(view.unproject.x) / view.size.x * (view.is_orthographic != 0 ? 1.0 : depth);
}
