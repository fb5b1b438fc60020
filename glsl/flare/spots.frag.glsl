/* One texel for each light: its spot's colour, by how much of its disc is in the image with nothing in front. */

#include "post/aperture.glsl"
#include "post/film.glsl"

#define TAPS 128

void main()
{
  vec4 light = lights.places[int(gl_FragCoord.x)]; /* x, y, depth, radius */
  vec2 size = vec2(textureSize(depth, 0));
  float seen = 0.0;
  for (int i = 0; i < TAPS; i++) {
    vec2 texel = uv_from_film(light.xy + aperture_point(i, TAPS, vec2(0.0)).offset * light.w) * size;
    if (all(greaterThanEqual(texel, vec2(0.0))) && all(lessThan(texel, size))) {
      seen += float(texelFetch(depth, ivec2(texel), 0).r >= light.z);
    }
  }
  /* Clamped softly, and before it is hidden: or a sun would flare in full until its last ray is gone. */
  vec3 peak = lights.colors[int(gl_FragCoord.x)].rgb * texelFetch(gain, ivec2(0), 0).r;
  peak /= 1.0 + max_of(peak) / params.limit;
  result = vec4(peak * (params.strength * seen / float(TAPS)), 0.0);
}
