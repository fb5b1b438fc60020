/* The width and the colour of a line at one place: the block `pen` (render/style/pen.py) and the overrides. */
#include "lines/noise.glsl"
#include "lines/overrides.glsl"
#include "toon/inputs.glsl"

/* The surface that a line belongs to. */
struct LineOwner {
  int instance;
  int material;
  float depth;
  ivec2 pixel; /* Where the G-buffer shows it, if it does. */
  bool is_seen;
};

LineOwner owner_at(ivec2 pixel) { return make_LineOwner(instance_at(pixel), material_at(pixel), depth_at(pixel), pixel, true); }

float line_radius(int kind, LineOwner owner, vec2 centre)
{
  float width = pen.widths[kind].x + pen.widths[kind].y / pixel_size_at(owner.depth);
  width *= override_in(line_objects, owner.instance).scale * override_in(line_materials, owner.material).scale;
  width *= pow(clamp(pen.full_width_distance / max(owner.depth, 1e-9), 1e-9, 1.0), pen.thinning);
  float painted = float(texelFetch(gbuffer_emission, owner.pixel, 0).a < 0.5); /* A holdout has no lines. */
#if WIDTH_ATTRIBUTE
  vec4 stored = texelFetch(width_attribute, owner.pixel, 0);
  painted *= stored.a > 0.5 ? clamp01(stored.x) : 1.0;
#endif
#if TOON_INPUTS
  ToonInputs node = toon_inputs_at(owner.pixel);
  painted *= mix(1.0, node.line_width, node.share);
#endif
  width *= owner.is_seen ? painted : 1.0;
#if ROUGH
  vec2 at = (centre + pen.corner) / pen.noise_size;
  width *= max(1.0 + pen.roughness * (0.9 * smooth_noise(at, pen.stream).x + 0.35 * smooth_noise(at * 3.7, pen.stream).y), 0.0);
#endif
  return min(width / 2.0, pen.max_radius);
}

vec3 line_color(int kind, LineOwner owner)
{
  vec3 color = pen.colors[kind].rgb;
#if TINTED
  /* Squared, a colour gets darker and richer, as a coloured pencil pressed hard. */
  uvec4 colors = texelFetch(gbuffer_colors, owner.pixel, 0);
  vec3 surface = clamp01(unpack_color(colors.x) + max(unpack_color(colors.y) - 0.08, 0.0));
  color = owner.is_seen ? mix(color, 0.2 * surface * surface / max(max_of(surface), 0.05), pen.tint) : color;
#endif
  vec4 object = override_texel(line_objects, owner.instance, 1), paint = override_texel(line_materials, owner.material, 1);
  color = mix(mix(color, object.rgb, object.a), paint.rgb, paint.a);
#if TOON_INPUTS
  ToonInputs node = toon_inputs_at(owner.pixel);
  color = mix(color, node.line_color, node.line_color_mix * node.share * float(owner.is_seen));
#endif
  return color;
}

/* The place whose ink a pixel shows. */
vec2 wobbled(vec2 at)
{
#if WOBBLY
  at += pen.wobble * smooth_noise((at + pen.corner) / pen.noise_size + 0.5, pen.stream + 1);
#endif
  return at;
}

/* A box filter across the line, so that the ink adds up to its width even under one pixel. */
float line_coverage(float distance_to, float radius) { return min(distance_to + 0.5, radius) - max(distance_to - 0.5, -radius); }
