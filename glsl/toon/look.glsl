/* The tables `toon_looks` and `toon_materials` (render/style/looks.py), and how a look turns light into paint. */
#include "lib/ggx_albedo.glsl"

#define SHAPE_BANDS 0
#define SHAPE_CURVE 1
#define SHAPE_RAMP 2
#define FIRST_RESPONSE_COLUMN 10

struct Look {
  int row;
  bool is_toon;
  float pattern;
  float bands;
  float threshold;
  float softness;
  int shape;
  vec3 shadow_color;
  float light_tint;
  vec3 light_color;
  float bounce_tint;
  vec4 base; /* A colour, and how much of it is used. */
  vec3 highlight_color;
  float highlight_threshold;
  vec3 highlight_shape; /* The root of its stretch, its angle, and the exponent of its superellipse. */
  float occlusion;
  vec3 rim_color;
  float rim_size;
  vec4 rim; /* Softness, angle, spread and tint. */
  float cast_shadows;
  float highlight_tint;
  vec3 reflection; /* Strength, bands and horizon. */
};

vec3 hue_of(vec3 light) { return luminance(light) > 1e-6 ? max(light, 0.0) / luminance(max(light, 0.0)) : vec3(1.0); }

vec4 look_texel(int row, int column) { return texelFetch(toon_looks, ivec2(column, row), 0); }

Look load_look(int material_index)
{
  vec4 entry = texelFetch(toon_materials, ivec2(material_index & 255, material_index >> 8), 0);
  int row = int(entry.x);
  vec4 steps = look_texel(row, 0), shadow = look_texel(row, 1), lit = look_texel(row, 2);
  vec4 gloss = look_texel(row, 4), shape = look_texel(row, 5), rim = look_texel(row, 6);
  return make_Look(row, entry.y > 0.0, entry.z, steps.x, steps.y, steps.z, int(steps.w), shadow.rgb, shadow.a, lit.rgb, lit.a,
              look_texel(row, 3), gloss.rgb, gloss.a, shape.xyz, shape.w, rim.rgb, rim.a, look_texel(row, 7),
              look_texel(row, 8).x, look_texel(row, 8).y, look_texel(row, 9).xyz);
}

/* 0 in the darkest band and 1 in the lightest. The first edge is at the threshold; the others divide what is left. */
float band_level(Look look, float tone)
{
  float edges = look.bands - 1.0, position = (tone - look.threshold) / max(1.0 - look.threshold, 1e-4) * edges;
  float nearest = clamp(floor(position + 0.5), 0.0, edges - 1.0), half_width = look.softness / 2.0 + 1e-5;
  return (nearest + smoothstep(-half_width, half_width, position - nearest)) / edges;
}

/* What multiplies the surface's colour. The hues are those of the light and of the shade, at a luminance of 1. */
vec3 paint_of(Look look, float tone, vec3 light_hue, vec3 shade_hue)
{
  float level = band_level(look, tone);
  vec3 lit = mix(vec3(1.0), light_hue, look.light_tint), shade = mix(vec3(1.0), shade_hue, look.bounce_tint);
#if TOON_RESPONSES
  int steps = textureSize(toon_looks, 0).x - FIRST_RESPONSE_COLUMN;
  vec4 response = look_texel(look.row, FIRST_RESPONSE_COLUMN + min(int(clamp01(tone) * float(steps)), steps - 1));
  if (look.shape == SHAPE_RAMP) {
    /* By the ramp's own brightness, so that its flat steps stay flat. */
    return response.rgb * mix(shade, lit, clamp01(luminance(response.rgb)) * float(tone > 0.0));
  }
  level = look.shape == SHAPE_CURVE ? response.a : level;
#endif
  return mix(look.shadow_color * shade, look.light_color * lit, level);
}

float metalness_of(Surface surface) { return smoothstep(0.08, 0.2, max_of(surface.specular.f0)); }

/* The colour that the artist chose. Glossy layers have taken a share of it that depends on the view, which would
 * put a gradient into every flat fill; a metal keeps its colour in its lobe. */
vec3 flat_color_of(Surface surface, vec3 eye)
{
  float metal = metalness_of(surface);
  float taken = (1.0 - metal) * max_of(lobe_albedo(surface.specular, eye)), left = (1.0 - taken) * (1.0 - max_of(surface.sheen));
#if SECOND_LOBE
  float coat = max_of(lobe_albedo(surface.second, eye));
  left -= coat;
#endif
  return (surface.diffuse + surface.translucency) / max(left, 0.1) + metal * surface.specular.f0;
}
