/* Adds the propagated light to harmonics like the probes'. */
#include "lpv/grid.glsl"

void add_lpv(vec3 position, vec3 face_normal, inout vec4 harmonics[9])
{
  vec3 point = position + (view.origin - lpv.anchor);
  float left = 1.0;
  int i = 0;
  do {
    /* A cascade moves by whole cells, but the region in which it counts moves smoothly. */
    float cell = lpv.lows[i].w, inset = min_of(0.5 * vec3(lpv.size) - abs(point - lpv.centres[i].xyz) / cell);
    float share = left * clamp01(i + 1 == lpv.count ? 1.0 + inset / 4.0 : (inset - 2.0) / 4.0);
    /* Cells behind the surface hold the light of its other side. */
    vec3 at = in_cascade(i, point) + face_normal;
    vec4 red = interpolate_cascade(lpv_red, i, at) * share, green = interpolate_cascade(lpv_green, i, at) * share, blue = interpolate_cascade(lpv_blue, i, at) * share;
    /* Light arrives from against its direction of travel. */
    harmonics[0].rgb += vec3(red.w, green.w, blue.w) / 0.2820948;
    harmonics[1].rgb -= vec3(red.y, green.y, blue.y) * (2.0 / 3.0 / 0.4886025);
    harmonics[2].rgb -= vec3(red.z, green.z, blue.z) * (2.0 / 3.0 / 0.4886025);
    harmonics[3].rgb -= vec3(red.x, green.x, blue.x) * (2.0 / 3.0 / 0.4886025);
    left -= share;
  } while (++i < lpv.count);
}
