/* The table `moves` has six texels for the world and then for each instance: the rows x, y and w of the matrix from a
 * position now to clip space at the pose before, and likewise after. */

#include "gbuffer/depth.glsl"

/* A point that was behind the camera has no place on the screen, and is taken not to have moved. */
vec2 screen_then(int instance, int pose, vec4 position, vec2 now)
{
  const int PER_ROW = 256;
  ivec2 first = ivec2((instance + 1) % PER_ROW * 6 + pose * 3, (instance + 1) / PER_ROW);
  vec3 clip = vec3(dot(texelFetch(moves, first, 0), position),
                   dot(texelFetch(moves, first + ivec2(1, 0), 0), position),
                   dot(texelFetch(moves, first + ivec2(2, 0), 0), position));
  return clip.z > 1e-9 ? clip.xy / clip.z : now;
}

/* `w` is 1 for positions and 0 for directions. The instance -1 is the world. */
vec4 vectors_of(int instance, vec3 before, vec3 now, vec3 after, float w)
{
  vec3 shift = plain.sample_origin * w;
  vec4 clip = plain.clip_from_position * vec4(now + shift, w);
  vec2 here = clip.w > 1e-9 ? clip.xy / clip.w : vec2(0.0);
  vec2 back = screen_then(instance, 0, vec4(before + shift, w), here) - here;
  vec2 forth = screen_then(instance, 1, vec4(after + shift, w), here) - here;
  return vec4(back, -forth) * 0.5 * view.size.xyxy;
}
