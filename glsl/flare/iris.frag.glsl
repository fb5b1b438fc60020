/* Spreads the bright image over the aperture's shape, which is what a ghost shows. */

#include "post/aperture.glsl"
#include "post/film.glsl"

void main()
{
  vec2 point = film_from_uv(screen_uv);
  vec3 sum = vec3(0.0);
  float total = 0.0;
  for (int i = 0; i < params.taps; i++) {
    AperturePoint tap = aperture_point(i, params.taps, params.blades);
    sum += texture(bright, uv_from_film(point - tap.offset * params.radius)).rgb * tap.area;
    total += tap.area;
  }
  vec3 color = sum / total;
  /* A large bright area, such as a window, would otherwise drown the picture in copies of itself. */
  color /= 1.0 + max_of(color) / 4.0;
  /* Ghosts fade before their source leaves the frame, and end with no hard edge. */
  vec2 inset = min(film.half_size - abs(point), min(screen_uv, 1.0 - screen_uv) * film.extent);
  result = vec4(color * smoothstep(0.0, 0.04, min(inset.x, inset.y)), 0.0);
}
