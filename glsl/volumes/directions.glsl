/* Fixed directions for the light that comes from all around. Every cell takes the same, so there is no noise. */
#include "lib/medium.glsl"
#include "lib/noise.glsl"

/* A Fibonacci lattice on the sphere. Lattices of another `shift`, from 0 to 1, lie between its points. */
vec3 lattice_direction(int index, int count, float shift)
{
  float z = 1.0 - 2.0 * (float(index) + shift) / float(count);
  return vec3(sqrt(max(1.0 - z * z, 0.0)) * unit_circle(TAU * fract(float(index) * GOLDEN_STEP + 2.3 * shift)), z);
}

/* The mean cosine of a phase function that is weighted by `scattering`. */
float mean_cosine(vec4 weighted, vec3 scattering)
{
  vec4 phase = weighted / max(mean_of(scattering), 1e-7);
  return clamp(mix(phase.x, phase.z, clamp01(phase.y)), -0.99, 0.99);
}

/* Henyey and Greenstein's function with a mean of 1. The direction of `lobe` is its axis, and its length is g. */
float lobe_toward(vec3 lobe, vec3 direction, float sharpest)
{
  float g = length(lobe);
  return 4.0 * PI * draine(dot(lobe, direction) / max(g, 1e-6), min(g, sharpest), 0.0);
}
