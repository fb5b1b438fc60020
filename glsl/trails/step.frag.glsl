/* One step in time: the trail fades, and takes up what is bright now. */

#include "post/bright.glsl"

void main()
{
  vec3 now = bright_part(texture(image, screen_uv).rgb * texelFetch(gain, ivec2(0), 0).r, params.limits);
  vec3 old = texture(before, screen_uv).rgb;
  /* It decays toward a level below 0, and so ends in a known time. */
  float level = max_of(old);
  old *= max((level + params.undershoot) * params.kept - params.undershoot, 0.0) / max(level, 1e-6);
  trail = vec4(max(old, now), 0.0);
  ghost = vec4(max(old - now, 0.0), 0.0); /* What stays where it is leaves none. */
}
