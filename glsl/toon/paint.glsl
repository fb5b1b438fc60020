/* Cel shading of one point, for the deferred and the forward pass alike. */
#include "toon/marks.glsl"
#include "toon/light.glsl"
#include "toon/reflection.glsl"

/* What a pass knows about the point besides its Surface. */
struct Surroundings {
  int instance;
  vec3 position;
  vec3 uv; /* See marks_on(). */
  vec3 ambient;
  float visibility; /* Of ambient light. */
  float is_curved; /* A flat face would flash as a whole, so it gets no highlight. */
  float rim;
};

/* `cel_light` is what multiplied the surface's colour. */
vec3 toon_radiance(Look look, ToonInputs node, Surface surface, Surroundings around, out vec3 cel_light)
{
  vec3 eye = toward_eye(around.position);
  ToonLight light = toon_light(look, node, surface, around.position, load_instance(around.instance).light_sets);
  float open = mix(1.0, smoothstep(0.35, 0.95, around.visibility), look.occlusion), tone = light.tone * open;
  cel_light = paint_of(look, tone, light.hue, hue_of(around.ambient)) * light.brightness;

  float cover = clamp01(1.0 - mean_of(surface.transparency + surface.refraction) - surface.holdout);
  vec3 own = flat_color_of(surface, eye), matcap = vec3(0.0);
  float rim_mask = 1.0, gloss_mask = 1.0, metal = metalness_of(surface);
#if HAS_NODE
  own = mix(own, node.base_color * cover, node.share);
  rim_mask = mix(1.0, node.rim_mask, node.share);
  gloss_mask = mix(1.0, node.highlight_mask, node.share);
  metal = mix(metal, node.metallic, node.share);
#endif
  vec3 base = mix(own, look.base.rgb * cover, look.base.a), radiance = base * cel_light;
#if HAS_NODE
  float level = light.node_level * open;
  vec3 lit = look.light_color * mix(vec3(1.0), light.hue, look.light_tint) * base;
  vec3 shade = mix(node.shade_color, look.base.rgb * look.shadow_color, look.base.a) * cover;
  vec3 painted = mix(shade * mix(vec3(1.0), hue_of(around.ambient), look.bounce_tint), lit, level) * light.brightness;
  radiance = mix(radiance, painted, node.share);
  cel_light = mix(cel_light, painted / max(base, 1e-3), node.share);
  tone = mix(tone, level, node.share);
  matcap = (node.matcap * rim_mask + node.hair_color * light.hair * gloss_mask) * node.share * cover * (1.0 - look.base.a);
#endif
#if TOON_REFLECTIONS
  radiance = with_reflection(radiance, look, surface, eye, metal, gloss_mask, light.brightness * cover);
#endif
  radiance += surface.emission * (1.0 - look.base.a) + matcap * light.brightness;
#if TOON_RIMS
  vec3 rim_color = look.rim_color * mix(vec3(cover), base, look.rim.w);
  radiance += rim_color * around.rim * rim_mask * light.brightness;
#endif
  float highlight = 0.0;
#if TOON_HIGHLIGHTS
  highlight = highlight_of(look, light, surface) * around.is_curved * gloss_mask * float(max_of(look.highlight_color) > 0.0);
#endif
#ifdef TOON_PATTERN
  float glow = luminance(surface.emission), dye = darkness_of(luminance(own) / max(cover, 1e-3) + glow);
  float darkness = 1.0 - (1.0 - pattern.density * darkness_of(tone + glow)) * (1.0 - pattern.follow_color * dye);
  float ink = marks_on(around.instance, around.position, surface.smooth_normal, around.uv, darkness);
  /* Eyes and other black details would get lost among the marks. */
  ink = max(ink, step(0.69, dye) * clamp01(2.0 * pattern.follow_color));
  radiance = mix(radiance, pattern.color * cover, ink * pattern.opacity * look.pattern * (1.0 - highlight));
#endif
  vec3 highlight_color = look.highlight_color * mix(vec3(min(cover + max_of(surface.refraction), 1.0)), base + surface.refraction, look.highlight_tint);
  return radiance + highlight_color * highlight * light.brightness;
}
