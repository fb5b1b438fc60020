/* One step in time: the trail fades, and takes up what is bright now, with the path along which that came. */

#include "post/bright.glsl"

vec3 bright_at(vec2 uv) { return bright_part(texture(image, uv).rgb * texelFetch(gain, ivec2(0), 0).r, params.limits); }

/* Light decays toward a level below 0, and so ends in a known time. */
vec3 faded(vec3 color, float steps)
{
  float level = max_of(color);
  return color * max((level + params.undershoot) * exp(-params.decay * steps) - params.undershoot, 0.0) / max(level, 1e-6);
}

#ifdef PATHS
/* The brightest thing that passed here during the step. Without it, a fast one would leave a string of beads. */
vec3 passed_by()
{
  vec2 size = vec2(textureSize(paths, 0));
  vec2 longest = texelFetch(tiles, ivec2(gl_FragCoord.xy) / params.tile, 0).xy;
  int count = min(int(length(longest)), int(size.x + size.y));
  vec3 brightest = vec3(0.0);
  for (int i = 1; i <= count; i++) {
    vec2 offset = longest * (float(i) / float(count)), place = gl_FragCoord.xy - offset;
    vec2 way = texelFetch(paths, ivec2(clamp(place, vec2(0.0), size - 1.0)), 0).xy;
    float age = clamp01(dot(offset, way) / max(length_squared(way), 1e-6));
    if (distance(offset, way * age) < 1.0 + 0.15 * length(offset)) {
      brightest = max(brightest, faded(bright_at(place / size), age));
    }
  }
  return brightest;
}
#endif

void main()
{
  vec3 now = bright_at(screen_uv);
  vec3 old = faded(texture(before, screen_uv).rgb, 1.0) * params.has_past;
#ifdef PATHS
  old = max(old, passed_by());
#endif
  trail = vec4(max(old, now), 0.0);
  ghost = vec4(max(old - now, 0.0), 0.0); /* What stays where it is leaves none. */
}
