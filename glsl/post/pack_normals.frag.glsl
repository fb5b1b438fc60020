/* A file's normals, in the camera's axes and the G-buffer's layout. */

#include "gbuffer/depth.glsl"
#include "lib/packing.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 eye = toward_eye(position_at(screen_uv, 1.0));
  vec3 normal = normalize_or(mat3(params.turn) * finite(texelFetch(normals, pixel, 0).xyz), eye);
  geometry = uvec4(uvec3(pack_normal(normal)), 0u);
}
