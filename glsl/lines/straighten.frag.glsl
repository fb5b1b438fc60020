/* Moves each seed onto the least-squares line through its neighbours. Near 45 degrees a staircase's runs are too
 * short to tell the slope, and lines would be lumpy. */
#include "lines/seed.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(seeds, 0) - 1;
  seed = texelFetch(seeds, pixel, 0);
  Seed own = unpack_seed(seed);
  int axis = int(seed.w) >> 7 & 1, side = 2 * params.reach + 1;
  vec2 tangent = normalize(own.half_length), sum = vec2(0.0), moments = vec2(0.0);
  float total = 1e-9, support = 0.0;
  ivec2 step_to = ivec2(-params.reach);
  for (int left = own.radius > 0.0 ? side * side : 0; left > 0; left--) {
    Seed other = unpack_seed(texelFetch(seeds, clamp(pixel + step_to, ivec2(0), last), 0));
    vec2 offset = other.centre - own.centre;
    /* Not those around a corner, nor those of a line beside this one. */
    bool belongs = abs(dot(normalize(other.half_length), tangent)) > 0.8 && abs(rotate_by(offset, tangent * vec2(1.0, -1.0)).y) < 0.9;
    float weight = clamp01(1.0 - length_squared(offset) / square(float(params.reach) + 1.0));
    support += weight * float(other.radius > 0.7 * own.radius);
    weight *= float(belongs);
    offset = weight > 0.0 ? (axis == 0 ? offset.yx : offset) : vec2(0.0); /* X runs along the line. */
    sum += weight * offset;
    moments += weight * offset.x * offset;
    total += weight;
    step_to = step_to.x == params.reach ? ivec2(-params.reach, step_to.y + 1) : step_to + ivec2(1, 0);
  }
  vec2 mean = sum / total, spread = moments / total - mean.x * mean;
  if (spread.x > 0.3) {
    float slope = clamp(spread.y / spread.x, -STEEPEST, STEEPEST);
    vec2 shift = vec2(1 - axis, axis) * clamp(mean.y - slope * mean.x, -0.4, 0.4);
    seed = pack_seed(own.centre + shift, own.radius, axis, slope, own.kind, own.owner);
  }
  /* A line of a pixel or two would be a blot. This also gives each line a tip. */
  seed.z *= smoothstep(1.6, 3.0, support);
  seed = seed.z > 0.0 ? seed : NO_SEED;
}
