/* Cel shading of one point, for the deferred and the forward pass alike. */
#include "toon/marks.glsl"
#include "toon/light.glsl"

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
vec3 toon_radiance(Look look, Surface surface, Surroundings around, out vec3 cel_light)
{
  vec3 eye = toward_eye(around.position);
  ToonLight light = toon_light(look, surface, around.position, load_instance(around.instance).light_sets);
  float tone = light.tone * mix(1.0, smoothstep(0.35, 0.95, around.visibility), look.occlusion);
  cel_light = paint_of(look, tone, light.hue, hue_of(around.ambient)) * light.brightness;

  float cover = clamp01(1.0 - mean_of(surface.transparency + surface.refraction) - surface.holdout);
  vec3 own = flat_color_of(surface, eye), base = mix(own, look.base.rgb * cover, look.base.a);
  vec3 radiance = base * cel_light + surface.emission * (1.0 - look.base.a);
#if TOON_RIMS
  vec3 rim_color = look.rim_color * mix(vec3(cover), base, look.rim.w);
  radiance += rim_color * around.rim * light.brightness;
#endif
  float highlight = 0.0;
#if TOON_HIGHLIGHTS
  highlight = highlight_of(look, light, surface) * around.is_curved * float(max_of(look.highlight_color) > 0.0);
#endif
#ifdef TOON_PATTERN
  float glow = luminance(surface.emission), dye = darkness_of(luminance(own) / max(cover, 1e-3) + glow);
  float darkness = 1.0 - (1.0 - pattern.density * darkness_of(tone + glow)) * (1.0 - pattern.follow_color * dye);
  float ink = marks_on(around.instance, around.position, surface.smooth_normal, around.uv, darkness);
  /* Eyes and other black details would get lost among the marks. */
  ink = max(ink, step(0.69, dye) * clamp01(2.0 * pattern.follow_color));
  radiance = mix(radiance, pattern.color * cover, ink * pattern.opacity * look.pattern * (1.0 - highlight));
#endif
  return radiance + look.highlight_color * highlight * light.brightness * min(cover + max_of(surface.refraction), 1.0);
}
