/* Adds a small spot for each light, to be flared like any bright pixel. */

#include "lib/math.glsl"
#include "post/film.glsl"

void main()
{
  vec2 point = film_from_uv(screen_uv);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < params.count; i++) {
    float spread = length_squared(point - lights.places[i].xy) / square(params.deviation);
    sum += texelFetch(spots, ivec2(i, 0), 0).rgb * exp(-0.5 * spread);
  }
  result = finite(vec4(sum, 0.0));
}
