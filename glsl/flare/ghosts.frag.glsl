/* Ghosts and halo, after Chapman 2013, "Pseudo Lens Flare". */

#include "lib/math.glsl"
#include "post/film.glsl"

vec3 iris_at(vec2 point)
{
  vec2 uv = uv_from_film(point);
  return all(equal(uv, clamp01(uv))) ? texture(iris, uv).rgb : vec3(0.0);
}

/* Red is read at `point + split` and blue at `point - split`. */
vec3 dispersed(vec2 point, vec2 split)
{
  return vec3(iris_at(point + split).r, iris_at(point).g, iris_at(point - split).b);
}

void main()
{
  vec2 point = film_from_uv(screen_uv);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < params.ghost_count; i++) {
    vec2 source = point / params.ghost_table[i].w;
    sum += dispersed(source, source * (-0.02 * params.dispersion)) * params.ghost_table[i].rgb;
  }
  /* A source in the centre gives the whole ring; away from it, two arcs that fade. */
  float radius = max(length(point), 1e-6);
  vec2 outward = point / radius;
  vec2 source = point - outward * params.halo_radius;
  float fade = square(clamp01(1.0 - length(source) / 0.5)) * smoothstep(0.0, params.halo_radius, radius);
  sum += dispersed(source, outward * (-0.02 * params.dispersion)) * (fade * params.halo);
  result = vec4(sum, 0.0);
}
