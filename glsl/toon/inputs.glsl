/* What a Toon node says about a point (materials/toon.py), and its layout in three RGBA32UI textures. */
#include "lib/packing.glsl"

struct ToonInputs {
  float share; /* Of the surface that Toon nodes make. The colours are not multiplied by it, nor by alpha. */
  vec3 base_color;
  float metallic;
  vec3 shade_color;
  float shift;
  vec3 matcap;
  float rim_mask;
  vec3 line_color;
  float line_color_mix;
  vec3 hair_color;
  float hair_shift;
  vec3 head_forward;
  vec3 head_left;
  vec2 face_map; /* For a lamp on the left, and on the right. */
  float toony;
  float cast_shadows;
  float highlight_mask;
  float line_width;
  float face_shadow;
  float hair_width;
  float radius; /* Of the object. */
};

ToonInputs unpack_toon_inputs(uvec4 colors, uvec4 shading, uvec4 details)
{
  ToonInputs node;
  node.base_color = unpack_color(colors.x);
  node.shade_color = unpack_color(colors.y);
  node.matcap = unpack_color(colors.z);
  node.hair_color = unpack_color(colors.w);
  node.head_forward = unpack_normal(shading.x);
  node.head_left = unpack_normal(shading.y);
  node.face_map = vec2(unpack_field(shading.z, 0, 16), unpack_field(shading.z, 16, 16));
  node.shift = unpack_field(shading.w, 0, 14) * 4.0 - 2.0;
  node.toony = unpack_field(shading.w, 14, 10);
  node.hair_width = unpack_field(shading.w, 24, 8);
  node.line_color = unpack_color(details.x);
  node.share = unpack_field(details.y, 0, 8);
  node.line_width = unpack_field(details.y, 8, 8);
  node.line_color_mix = unpack_field(details.y, 16, 8);
  node.metallic = unpack_field(details.y, 24, 8);
  node.highlight_mask = unpack_field(details.z, 0, 8);
  node.rim_mask = unpack_field(details.z, 8, 8);
  node.face_shadow = unpack_field(details.z, 16, 8);
  node.cast_shadows = unpack_field(details.z, 24, 8);
  node.hair_shift = unpack_field(details.w, 0, 16) * 2.0 - 1.0;
  node.radius = exp2(unpack_field(details.w, 16, 16) * 40.0 - 20.0);
  return node;
}

ToonInputs no_toon_inputs() { return unpack_toon_inputs(uvec4(0u), uvec4(0u), uvec4(0u)); }

#if TOON_INPUTS
ToonInputs toon_inputs_at(ivec2 pixel)
{
  return unpack_toon_inputs(texelFetch(toon_colors, pixel, 0), texelFetch(toon_shading, pixel, 0), texelFetch(toon_details, pixel, 0));
}
#endif

#if TOON_NODE
/* After the material has run. `cover` is how opaque it came out. */
void pack_toon_inputs(float cover, out uvec4 colors, out uvec4 shading, out uvec4 details)
{
  float weight = max(toon_sums[8].w, 1e-9);
  vec4 base = toon_sums[0] / weight, shade = toon_sums[1] / weight, matcap = toon_sums[2] / weight, line = toon_sums[3] / weight;
  vec4 hair = toon_sums[4] / weight, forward = toon_sums[5] / weight, left = toon_sums[6] / weight;
  vec4 masks = toon_sums[7] / weight, shapes = toon_sums[8] / weight;
  colors = uvec4(pack_color(base.rgb), pack_color(shade.rgb), pack_color(matcap.rgb), pack_color(hair.rgb));
  shading = uvec4(pack_normal(normalize_or(forward.xyz, vec3(0.0, -1.0, 0.0))), pack_normal(normalize_or(left.xyz, vec3(1.0, 0.0, 0.0))),
                  pack_field(forward.w, 0, 16) | pack_field(left.w, 16, 16),
                  pack_field(shade.w / 4.0 + 0.5, 0, 14) | pack_field(masks.x, 14, 10) | pack_field(shapes.y, 24, 8));
  details = uvec4(pack_color(line.rgb),
                  pack_field(weight / max(cover, 1e-4), 0, 8) | pack_field(masks.w, 8, 8) | pack_field(line.w, 16, 8) | pack_field(base.w, 24, 8),
                  pack_field(masks.z, 0, 8) | pack_field(matcap.w, 8, 8) | pack_field(shapes.x, 16, 8) | pack_field(masks.y, 24, 8),
                  pack_field(hair.w / 2.0 + 0.5, 0, 16) | pack_field(log2(max(shapes.z, 1e-6)) / 40.0 + 0.5, 16, 16));
}
#endif
