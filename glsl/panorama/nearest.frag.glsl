/* One face's part of a pass that must not be filtered. Motion on the face becomes motion in the panorama. */
#include "panorama/face.glsl"

vec3 direction_on_face(vec2 on_face)
{
  return mat3(face.view_from_face) * normalize(vec3(on_face / face.density + face.corner, -1.0));
}

/* The way, in pixels, from `place` to where the image looks `step` further on the face. By Gauss-Newton iteration. */
vec2 panoramic_motion(vec2 place, vec2 step_on_face)
{
  vec3 target = direction_on_face(face_place_at(place) + step_on_face);
  vec2 way = vec2(0.0), x = vec2(0.5, 0.0), y = vec2(0.0, 0.5);
  for (int i = 0; i < 4; i++) {
    vec2 at = place + way;
    vec3 across = direction_at(at + x).xyz - direction_at(at - x).xyz, up = direction_at(at + y).xyz - direction_at(at - y).xyz;
    vec3 miss = target - direction_at(at).xyz;
    float a = dot(across, across), b = dot(across, up), c = dot(up, up), damping = 1e-4 * (a + c);
    a += damping;
    c += damping;
    way += mat2(c, -b, -b, a) * vec2(dot(across, miss), dot(up, miss)) / max(a * c - b * b, 1e-36);
  }
  return all(equal(step_on_face, vec2(0.0))) ? vec2(0.0) : way;
}

void main()
{
  vec2 place = gl_FragCoord.xy + face.block_corner;
  vec4 direction = direction_at(place);
  ivec2 texel = nearest_texel(place_on_face(direction.xyz));
  vec4 value = texelFetch(image, texel, 0);
#if MOTION
  value = vec4(panoramic_motion(place, value.xy), -panoramic_motion(place, -value.zw));
#endif
  result = direction.w > 0.0 && is_nearest_face(direction.xyz) ? value : vec4(0.0);
}
