/* Gradient noise in 1 to 4 dimensions (Perlin 2002, "Improving Noise") and the fractals of Musgrave in Ebert et al.,
 * "Texturing and Modeling". Coordinates are vec4s whose unused axes are zero. */
#include "material/values/hash.glsl"

#define NOISE_FBM 0
#define NOISE_MULTIFRACTAL 1
#define NOISE_HETERO_TERRAIN 2
#define NOISE_HYBRID_MULTIFRACTAL 3
#define NOISE_RIDGED_MULTIFRACTAL 4

struct Fractal {
  int kind;
  bool is_normalized;
  float detail;
  float roughness;
  float lacunarity;
  float offset;
  float gain;
};

float flipped_by_bit(float x, uint bits, uint bit)
{
  return uintBitsToFloat(floatBitsToUint(x) ^ ((bits >> bit) << 31u));
}

/* The height at `p` of the plane that `bits` choose for a lattice point. In 3D the gradients are Perlin's; in
 * other dimensions they are those that Blender chose, which its patterns depend on. */
float lattice_slope(uint bits, vec4 p, int dimensions)
{
  if (dimensions == 1) {
    return flipped_by_bit(p.x * float((bits & 7u) + 1u), bits, 3u);
  }
  uint choice = bits & ((2u << uint(dimensions)) - 1u);
  vec3 terms;
  if (dimensions == 2) {
    terms = vec3((choice < 4u ? p.xy : p.yx) * vec2(1.0, 2.0), 0.0);
  }
  else if (dimensions == 3) {
    terms = vec3(choice < 8u ? p.x : p.y, choice < 4u ? p.y : (choice & 13u) == 12u ? p.x : p.z, 0.0);
  }
  else {
    terms = mix(p.yzw, p.xyz, lessThan(uvec3(choice), uvec3(24u, 16u, 8u)));
  }
  float sum = flipped_by_bit(terms.x, bits, 0u) + flipped_by_bit(terms.y, bits, 1u);
  return dimensions == 4 ? sum + flipped_by_bit(terms.z, bits, 2u) : sum;
}

/* About -1 to 1. It repeats after 100,000 cells, beyond which floats get too coarse. */
float perlin_noise(vec4 p, int dimensions)
{
  p += 0.5 * step(1e6, abs(p)) - 1e5 * trunc(p * 1e-5);
  vec4 within = fract(p);
  ivec4 cell = ivec4(floor(p));
  vec4 eased = within * within * within * (10.0 + within * (6.0 * within - 15.0));
  float sum = 0.0;
  for (int index = 0; index < (1 << dimensions); index++) {
    ivec4 corner = (ivec4(index) >> ivec4(0, 1, 2, 3)) & ivec4(greaterThan(ivec4(dimensions), ivec4(0, 1, 2, 3)));
    vec4 shares = mix(1.0 - eased, eased, bvec4(corner));
    float height = lattice_slope(lookup3(uvec4(cell + corner), dimensions), within - vec4(corner), dimensions);
    sum += height * shares.x * shares.y * shares.z * shares.w;
  }
  return sum * vec4(0.25, 0.6616, 0.982, 0.8344)[dimensions - 1];
}

/* x: the fractal; y: its first octave alone. A fractional detail fades one more octave in. */
vec2 fractal_noise(vec4 p, int dimensions, Fractal fractal)
{
  float octaves = clamp(fractal.detail, 0.0, 15.0) + 1.0;
  octaves = fractal.kind == NOISE_RIDGED_MULTIFRACTAL ? floor(octaves) : octaves;
  float value = fractal.kind == NOISE_MULTIFRACTAL ? 1.0 : 0.0;
  float first = 0.0, amplitude = 1.0, weight = 1.0, total = 0.0, range = 0.0;
  int count = min(int(ceil(octaves)), 16);
  for (int index = 0; index < count; index++) {
    float octave = float(index);
    float height = perlin_noise(p, dimensions), next;
    first = octave == 0.0 ? height : first;
    if (fractal.kind == NOISE_FBM) {
      total += height * amplitude;
      range += amplitude;
      next = fractal.is_normalized ? 0.5 + 0.5 * total / range : total;
    }
    else if (fractal.kind == NOISE_MULTIFRACTAL) {
      next = value * (1.0 + height * amplitude);
    }
    else if (fractal.kind == NOISE_HETERO_TERRAIN) {
      next = value + (height + fractal.offset) * amplitude * weight;
      weight = next;
    }
    else if (fractal.kind == NOISE_HYBRID_MULTIFRACTAL) {
      float signal = (height + fractal.offset) * amplitude * (weight > 0.001 ? min(weight, 1.0) : 0.0);
      next = value + signal;
      weight = signal * fractal.gain;
    }
    else {
      float signal = square(fractal.offset - abs(height)) * weight;
      next = value + signal * amplitude;
      weight = clamp01(signal * fractal.gain);
    }
    value = mix(value, next, min(octaves - octave, 1.0));
    amplitude *= fractal.roughness;
    p *= fractal.lacunarity;
  }
  return vec2(value, first);
}

/* Where Blender looks up its further, independent noises: 100 + 100 * hashed(seed, axis). */
vec4 noise_origin(int seed, int dimensions)
{
  if (dimensions == 1) {
    return vec4(seed == 0 ? 158.242586 : seed == 1 ? 114.83605 : 188.488691, 0.0, 0.0, 0.0);
  }
  vec4 origin = seed == 0 ? vec4(186.031276, 114.955954, 154.447503, 142.504917) :
                seed == 1 ? vec4(199.840002, 162.292593, 154.048234, 142.267599) :
                seed == 2 ? vec4(111.633843, 157.369395, 199.088111, 178.436133) :
                seed == 3 ? vec4(165.445278, 162.768214, 193.408404, 145.25551) :
                seed == 4 ? vec4(155.580915, 177.154631, 138.140035, 180.185722) :
                            vec4(188.85379, 132.677684, 162.052163, 185.268158);
  return origin * vec4(greaterThan(ivec4(dimensions), ivec4(0, 1, 2, 3)));
}

/* One loop first distorts each axis and then fills each channel, so that the noise is compiled only once. */
vec3 noise_texture(vec4 p, int dimensions, int channels, float distortion, Fractal fractal)
{
  vec4 push = vec4(0.0);
  vec3 color = vec3(0.0);
  float detail = fractal.detail;
  fractal.roughness = max(fractal.roughness, 0.0);
  for (int job = distortion != 0.0 ? -dimensions : 0; job < channels; job++) {
    vec4 origin = job == 0 ? vec4(0.0) : noise_origin(dimensions + job - int(job > 0), dimensions);
    fractal.detail = job < 0 ? 0.0 : detail;
    vec2 found = fractal_noise((job < 0 ? p : p + push) + origin, dimensions, fractal);
    push += vec4(equal(ivec4(job + dimensions), ivec4(0, 1, 2, 3))) * (job < 0 ? found.y * distortion : 0.0);
    color = mix(color, found.xxx, equal(ivec3(job), ivec3(0, 1, 2)));
  }
  return color;
}
