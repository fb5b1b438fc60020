/* Tone as marks of ink; the twin of the Hatching, Stipple and Halftone nodes. `at` is in cells of the pattern, and
 * `cell` is a cell's size in pixels. */
#include "lib/math.glsl"

#ifdef TOON_PATTERN

#define PATTERN_HATCHING 0
#define PATTERN_STIPPLE 1
#define PATTERN_HALFTONE 2

vec2 turned(vec2 at, float angle) { return rotate_by(at, unit_circle(-angle)); }

/* Marks too close for the pixels become an even tone. */
float resolved(float mean, float marks, float cell) { return mix(mean, marks, smoothstep(1.25, 2.5, cell)); }

float disc(float distance_to, float radius, float cell)
{
  return clamp01((radius - distance_to) * cell + 0.5) * clamp01(radius * cell * 2.0);
}

#if TOON_PATTERN == PATTERN_HATCHING

float strokes(vec2 at, float width, float cell)
{
  float phase = fract(floor(at.y) * 0.618034) * TAU; /* Each stroke has its own. */
  float off_centre = cell * abs(fract(at.y) - 0.5 - pattern.wobble * 0.3 * (1.0 - width) * sin(at.x * 0.45 + phase));
  float half_width = width * (1.0 + pattern.wobble * 0.5 * sin(at.x * 0.8 + 3.0 * phase)) * cell / 2.0;
  return clamp01(min(off_centre + 0.5, half_width) - max(off_centre - 0.5, -half_width));
}

float marks_at(vec2 at, float darkness, float cell)
{
  const vec4 TURNS = vec4(0.0, 0.5, 0.25, -0.25) * PI;
  float bare = 1.0;
  for (int layer = 0; layer < pattern.layers; layer++) {
    float width = clamp01(darkness * float(pattern.layers) - float(layer)) * pattern.thickness;
    bare *= 1.0 - resolved(width, strokes(turned(at, pattern.angle + TURNS[layer]), width, cell), cell);
  }
  return 1.0 - bare;
}

#elif TOON_PATTERN == PATTERN_STIPPLE

/* Exact in 32-bit floats. McEwan et al. 2012, "Efficient Computational Noise in GLSL". */
float permuted(float x)
{
  float wrapped = mod(x + 0.5, 289.0) - 0.5;
  return floor(mod((34.0 * wrapped + 10.0) * wrapped + 0.5, 289.0));
}

float marks_at(vec2 at, float darkness, float cell)
{
  const float SMALLEST = 0.3, JITTER = 0.6;
  float share = clamp01(darkness / (PI * SMALLEST * SMALLEST));
  float radius = max(sqrt(darkness / PI), SMALLEST) + 0.13 * square(square(darkness));
  float ink = clamp01(darkness * 20.0 - 19.0);
  at = turned(at, 0.5); /* So that the cells' rows do not line up with the pixels. */
  for (int i = 0; i < 4; i++) {
    vec2 home = floor(at) + vec2(i & 1, i >> 1);
    float rank = permuted(permuted(home.x) + home.y);
    vec2 jitter = vec2(permuted(rank + home.x), permuted(rank + home.y + 101.0)) / 289.0 - 0.5;
    ink = max(ink, disc(length(at - home - jitter * JITTER), radius * clamp01((share * 1.125 - rank / 289.0) * 8.0), cell));
  }
  return resolved(darkness, ink, cell);
}

#else

/* Round dots whose area is `darkness`. Once they touch, they must grow faster to close the gaps. */
float marks_at(vec2 at, float darkness, float cell)
{
  float overlap = clamp01((darkness - PI / 4.0) / (1.0 - PI / 4.0));
  float radius = sqrt(darkness / PI) + 0.11 * square(overlap) + pow(overlap + 1e-9, 12.0) / cell;
  return resolved(darkness, disc(length(fract(turned(at, pattern.angle)) - 0.5), radius, cell), cell);
}

#endif

float darkness_of(float brightness)
{
  float share = clamp01((brightness - pattern.black) / max(pattern.white - pattern.black, 1e-6));
  return 1.0 - pow(max(share, 1e-12), 1.0 / 2.2);
}

#endif
