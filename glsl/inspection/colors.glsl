/* Colours for inspection views. They are written as the screen should show them, and `shown` makes them linear. */
#include "gbuffer/normals.glsl"
#include "lib/color.glsl"

vec4 shown(vec3 encoded) { return vec4(linear_from_srgb(clamp01(encoded)), 1.0); }

/* From red at 0, over green, to blue at 2/3. */
vec3 hue(float turns) { return clamp01(abs(fract(turns + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0); }

/* Neighbouring numbers get far-apart hues. */
vec3 color_of_id(int id) { return mix(vec3(1.0), hue(float(uint(id) * 0x9E3779B1u) / 4294967296.0), 0.75) * (1.0 - 0.15 * float(id % 3)); }

/* Lit from the eye, so that shapes show under a false colour. */
float clay_at(ivec2 pixel)
{
  return is_background(depth_at(pixel)) ? 0.0 : 0.35 + 0.65 * abs(dot(normal_at(pixel), toward_eye(position_of_pixel(pixel))));
}
