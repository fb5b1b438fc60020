/* Scatter as gather, in two layers: the pixel's own surface along its own streak, and what passes in front of it along
 * the longest streak nearby. After Guertin et al. 2014, "A Fast and Stable Feature-Aware Motion Blur Filter". */

#include "lib/math.glsl"

#define MAX_TAPS 96

ivec2 pixel_at(vec2 offset) { return clamp(ivec2(floor(gl_FragCoord.xy + offset)), ivec2(0), textureSize(image, 0) - 1); }

/* 1 where `other` moves unlike `own` and hides it. At equal depths the faster one does. */
float passes_over(vec3 other, vec3 own)
{
  float own_speed = length(own.xy), other_speed = length(other.xy);
  float unlike = min(distance(other.xy, own.xy), distance(other.xy, -own.xy)) / max(max(own_speed, other_speed), 1.0);
  float nearer = own.z - other.z + (other_speed > own_speed ? 0.02 : -0.02);
  return smoothstep(0.2, 0.4, unlike) * smoothstep(-0.01, 0.01, nearer);
}

int tap_count(vec2 arm) { return clamp(int(2.0 * length(arm)) + 2, 4, MAX_TAPS); }

/* The mean along the pixel's own streak, of what does not pass in front of it. */
vec4 own_streak(vec4 color, vec3 own, float noise)
{
  int count = length(own.xy) < 0.5 ? 0 : tap_count(own.xy);
  float jitter = count == MAX_TAPS ? noise : 0.5;
  float total = 1e-3; /* Where everything on the streak is in front, the pixel itself is all there is. */
  vec4 sum = color * total;
  for (int i = 0; i < count; i++) {
    ivec2 pixel = pixel_at(own.xy * (2.0 * (float(i) + jitter) / float(count) - 1.0));
    float weight = 1.0 - passes_over(texelFetch(motion, pixel, 0).xyz, own);
    sum += texelFetch(image, pixel, 0) * weight;
    total += weight;
  }
  return sum / total;
}

/* `behind`, under what sweeps over the pixel along the longest vector of its tile. */
vec4 under_passing(vec4 behind, vec3 own, vec2 longest, float noise)
{
  int count = tap_count(longest);
  float jitter = count == MAX_TAPS ? noise : 0.5, reach = length(longest), cover = 0.0;
  vec4 front = vec4(0.0);
  for (int i = 0; i < count; i++) {
    float along = 2.0 * (float(i) + jitter) / float(count) - 1.0;
    ivec2 pixel = pixel_at(longest * along);
    vec3 other = texelFetch(motion, pixel, 0).xyz;
    float other_reach = abs(dot(other.xy, longest)) / reach;
    /* The share of the exposure that the tap's stretch of the line spends over this pixel. */
    float weight = reach / (float(count) * max(length(other.xy), 0.5)) * step(abs(along) * reach, other_reach);
    weight *= passes_over(other, own);
    front += texelFetch(image, pixel, 0) * weight;
    cover += weight;
  }
  return front / max(cover, 1.0) + behind * clamp01(1.0 - cover);
}

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  result = texelFetch(image, here, 0);
  vec2 longest = texelFetch(tiles, here / params.tile, 0).xy;
  if (length(longest) < 0.5) {
    return;
  }
  vec3 own = texelFetch(motion, here, 0).xyz;
  /* Roberts 2018, "The Unreasonable Effectiveness of Quasirandom Sequences". Only sparse taps need it. */
  float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  result = under_passing(own_streak(result, own, noise), own, longest, noise);
}
