/* Lateral chromatic aberration. Along the spectrum, t runs from -1 (blue) to 1 (red), and the image at t is read at
 * (1 - t * strength) times the distance from the centre. */

#include "post/film.glsl"

vec4 apply_aberration(vec2 uv)
{
  vec2 shift = film_from_uv(uv) * aberration.strength / film.extent;
  vec3 sum = vec3(0.0), total = vec3(0.0);
  for (int i = 0; i < aberration.taps; i++) {
    float t = (2.0 * float(i) + 1.0) / float(aberration.taps) - 1.0;
    vec3 response = vec3(max(t, 0.0), 1.0 - abs(t), max(-t, 0.0));
    sum += texture(image, uv - shift * t).rgb * response;
    total += response;
  }
  return vec4(sum / total, texelFetch(image, ivec2(gl_FragCoord.xy), 0).a);
}
