/* Sparse Gabor convolution (Lagae et al. 2009) with the fixed impulse count and weights of Tavernier et al. 2019.
 * The result is the complex sum of Tricard et al. 2019, "Procedural Phasor Noise". */
#include "material/values/hash.glsl"

#define GABOR_IMPULSES 8

/* Each impulse of a cell takes three random draws. */
vec4 gabor_key(vec3 cell, int impulse, int draw, int dimensions)
{
  float index = float(3 * impulse + draw);
  return dimensions == 2 ? vec4(cell.xy, index, 0.0) : vec4(cell, index);
}

/* `heading` is an angle in 2D, and an inclination and an azimuth in 3D. */
vec3 gabor_direction(vec4 key, vec2 heading, float scatter, int dimensions)
{
  if (dimensions == 2) {
    return vec3(unit_circle(heading.x + (hashed(key, 3) - 0.5) * scatter), 0.0);
  }
  vec2 angles = heading + vec2(hashed(key, 4), hashed(key.zxwy, 4)) * scatter;
  return vec3(unit_circle(angles.y) * sin(angles.x), cos(angles.x));
}

/* Scaled by six standard deviations. */
vec2 gabor_phasor(vec3 p, int dimensions, float frequency, float anisotropy, vec2 heading)
{
  float scatter = PI * (1.0 - clamp01(anisotropy));
  vec2 sum = vec2(0.0);
  for (int index = 0; index < GABOR_IMPULSES * (dimensions == 2 ? 9 : 27); index++) {
    int impulse = index % GABOR_IMPULSES, neighbour = index / GABOR_IMPULSES;
    vec3 offset = vec3(ivec3(neighbour, neighbour / 3, neighbour / 9) % 3 - ivec3(1, 1, dimensions - 2));
    vec3 cell = floor(p) + offset;
    vec4 key = gabor_key(cell, impulse, 1, dimensions);
    vec3 centre = dimensions == 2 ? vec3(hashed(key, 3), hashed(key.zxyw, 3), 0.0) : hashed_color(key, 4);
    vec3 from_centre = fract(p) - offset - centre;
    float falloff = PI * min(length_squared(from_centre), 1.0);
    float envelope = exp(-falloff) * (0.5 + 0.5 * cos(falloff));
    float weight = hashed(gabor_key(cell, impulse, 2, dimensions), dimensions + 1) < 0.5 ? -envelope : envelope;
    vec3 direction = gabor_direction(gabor_key(cell, impulse, 0, dimensions), heading, scatter, dimensions);
    sum += weight * unit_circle(TAU * max(frequency, 0.001) * dot(from_centre, direction));
  }
  return sum / (dimensions == 2 ? 6.0 : 6.0 * pow(2.0, -0.25));
}
