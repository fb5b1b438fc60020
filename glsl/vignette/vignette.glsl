#include "post/film.glsl"

vec3 apply_vignette(vec3 color, vec2 uv)
{
  vec2 point = film_from_uv(uv);
  vec2 corner = mix(film.half_size * sqrt(2.0), vec2(length(film.half_size)), vignette.roundness);
  float shade = smoothstep(-vignette.softness, vignette.softness, length(point / corner) - vignette.radius);
  return color * mix(vec3(1.0), vignette.tint, shade * vignette.strength);
}
