#include "lib/math.glsl"

/* The part of `color` above a threshold. `limits` is the threshold, the knee's share of it, and the clamp. */
vec3 bright_part(vec3 color, vec3 limits)
{
  color = max(color, 0.0);
  float level = max_of(color);
  float knee = limits.x * limits.y;
  /* A parabola joins 0 to the straight line. The floors only avoid 0 / 0. */
  float soft = square(clamp(level - limits.x + knee, 0.0, 2.0 * knee)) / max(4.0 * knee, 1e-6);
  return color * (min(max(soft, level - limits.x), limits.z) / max(level, 1e-6));
}
