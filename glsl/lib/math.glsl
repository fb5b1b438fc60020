/* Small functions that every effect uses. */

#define PI 3.14159265358979
#define TAU 6.28318530717959
#define HALF_MAX 65000.0 /* Just under the largest 16-bit float. */

#define clamp01(x) clamp(x, 0.0, 1.0)

/* 0 up to `low`, 1 from `high` on, and a straight line between. */
float linear_step(float low, float high, float x) { return clamp((x - low) / (high - low), 0.0, 1.0); }
float square(float x) { return x * x; }
float length_squared(vec2 v) { return dot(v, v); }
float length_squared(vec3 v) { return dot(v, v); }
float max_of(vec2 v) { return max(v.x, v.y); }
float max_of(vec3 v) { return max(v.x, max(v.y, v.z)); }
float min_of(vec3 v) { return min(v.x, min(v.y, v.z)); }
float mean_of(vec3 v) { return (v.x + v.y + v.z) / 3.0; }
float luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

vec3 normalize_or(vec3 v, vec3 fallback)
{
  float size = dot(v, v);
  return size > 1e-35 ? v * inversesqrt(size) : fallback;
}

/* NaN becomes 0 and infinities become the largest half. By bits: compilers may assume that isnan() is false. */
vec4 finite(vec4 v)
{
  bvec4 is_nan = greaterThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(0x7f800000u));
  return clamp(mix(v, vec4(0.0), is_nan), -HALF_MAX, HALF_MAX);
}

vec3 finite(vec3 v) { return finite(vec4(v, 0.0)).rgb; }

/* Columns: two tangents, then `normal`. Duff et al. 2017, "Building an Orthonormal Basis, Revisited". */
mat3 basis_around(vec3 normal)
{
  float side = normal.z >= 0.0 ? 1.0 : -1.0;
  float a = -1.0 / (side + normal.z);
  float b = normal.x * normal.y * a;
  return mat3(vec3(1.0 + side * normal.x * normal.x * a, side * b, -side * normal.x),
              vec3(b, side + normal.y * normal.y * a, -normal.y),
              normal);
}

vec2 unit_circle(float angle) { return vec2(cos(angle), sin(angle)); }
vec2 rotate_by(vec2 v, vec2 turn) { return vec2(v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x); }
