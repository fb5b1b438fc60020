/* Tone curves. Each gives the linear light that the display should emit; the sRGB encoding comes later. */

#include "lib/color.glsl"
#include "lib/color_table.glsl"

/* Hable 2010, "Uncharted 2: HDR Lighting". */
vec3 hable(vec3 x) { return (x * (0.15 * x + 0.05) + 0.004) / (x * (0.15 * x + 0.5) + 0.06) - 1.0 / 15.0; }

vec3 apply_tone(vec3 color)
{
  color *= exp2(tone.exposure);
#if defined(VIEW_TABLE)
  vec3 stops = log2(max(transformed(tone.lattice_from_rec709, color) + tone.offset, 1e-10));
  vec3 place = (stops - tone.stops.x) / (tone.stops.y - tone.stops.x);
#  ifdef LOOK_TABLE
  place = tetrahedral(look_table, place);
#  endif
  color = signed_power(tetrahedral(view_table, place), vec3(tone.power));
#elif defined(TONE_REINHARD)
  /* Reinhard et al. 2002, "Photographic Tone Reproduction for Digital Images", equation 4, on each channel. */
  color = clamp(color, 0.0, tone.white);
  color *= (1.0 + color / square(tone.white)) / (1.0 + color);
#elif defined(TONE_HABLE)
  color = hable(2.0 * clamp(color, 0.0, tone.white)) / hable(vec3(2.0 * tone.white));
#elif defined(TONE_GAMMA)
  color = linear_from_srgb(signed_power(clamp01(color), vec3(1.0 / tone.gamma)));
#endif
  return clamp01(color);
}
