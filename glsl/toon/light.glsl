/* The lamps' light as a tone from 0 to 1, which a look then shapes. */
#include "lighting/direct.glsl"
#include "sky/light.glsl"
#include "toon/look.glsl"
#include "toon/shadow.glsl"

/* Where no lamp gives this share of the sky's light, the sky takes over as the key light. */
const float SKY_AS_KEY = 0.15;

struct ToonLight {
  float tone;
  float gloss; /* In full lights. */
  float brightness; /* Of the paint. */
  vec3 hue;
};

vec3 hue_of(vec3 light) { return luminance(light) > 1e-6 ? max(light, 0.0) / luminance(max(light, 0.0)) : vec3(1.0); }

/* GGX without its Fresnel term or its rise at grazing angles, with the half vector bent into the look's shape
 * (Anjyo and Hiramitsu 2003, "Stylized Highlights for Cartoon Rendering and Animation"). */
float shaped_gloss(Look look, mat3 frame, float roughness, vec3 world_eye, Incident incident)
{
  vec3 eye = above_horizon(world_eye, frame), halfway = normalize(eye + above_horizon(incident.direction, frame));
  vec2 slope = abs(halfway.xy / halfway.z) * vec2(1.0 / look.highlight_shape.x, look.highlight_shape.x) + 1e-5;
  float longer = max_of(slope), exponent = look.highlight_shape.z;
  float radius = longer * pow(1.0 + pow(min(slope.x, slope.y) / longer, exponent), 1.0 / exponent);
  halfway = normalize(vec3(normalize(halfway.xy + 1e-9) * radius, 1.0));
  /* A mirror's highlight would be too small to see. */
  vec2 alpha = ggx_alpha(max(roughness, 0.2), 0.0);
  return PI * ggx_distribution(eye, halfway, alpha, incident.spread) / (4.0 * max(eye.z, 0.7));
}

/* Toward the brighter side of the sky; up if it has none. */
vec3 sky_direction()
{
  const vec3 X = vec3(1.0, 0.0, 0.0), Y = X.yxy, Z = X.yyx;
  vec3 lean = vec3(luminance(sky_irradiance(X) - sky_irradiance(-X)), luminance(sky_irradiance(Y) - sky_irradiance(-Y)),
                   luminance(sky_irradiance(Z) - sky_irradiance(-Z)));
  return normalize_or(lean + Z * 0.05 * toon.sky_level, Z);
}

ToonLight toon_light(Look look, Surface surface, vec3 position, int light_sets)
{
  vec3 eye = toward_eye(position), sum = vec3(0.0);
  float key = 0.0, gloss = 0.0;
#if TOON_HIGHLIGHTS
  mat3 frame = lobe_frame(surface.normal, view_to_world(vec3(unit_circle(look.highlight_shape.y), 0.0)));
#endif
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, light_sets);
    vec3 full = incident.irradiance / PI;
    float cosine = max(dot(surface.normal, incident.direction), 0.0);
    vec3 lit = crisp_visibility(light, position, surface, look.softness, cosine * max_of(abs(full)) > 0.0);
    lit = mix(vec3(1.0), lit, look.cast_shadows);
    sum += full * light.factors.x * cosine * lit;
    key = max(key, luminance(full) * light.factors.x);
#if TOON_HIGHLIGHTS
    float peak = shaped_gloss(look, frame, surface.specular.roughness, eye, incident);
    gloss += luminance(full) * light.factors.y * peak * luminance(lit) * float(cosine > 0.0);
#endif
  }
  bool is_fixed = toon.full_light > 0.0;
  float least = SKY_AS_KEY * toon.sky_level, reference = is_fixed ? toon.full_light : max(max(key, least), 1e-12);
  float from_sky = (is_fixed ? toon.sky_level * float(key < least) : least) * clamp01(1.0 - key / max(least, 1e-12));
  from_sky *= 0.5 + 0.5 * dot(surface.normal, sky_direction());
  float brightness = pow(max(is_fixed ? toon.full_light : key + toon.sky_level, 1e-12), toon.follow_light);
  return make_ToonLight((luminance(sum) + from_sky) / reference, gloss / reference, brightness, hue_of(sum + from_sky * hue_of(sky.mean)));
}

float highlight_of(Look look, ToonLight light, Surface surface)
{
  float inside = smoothstep(1.0 - look.softness - 1e-5, 1.0 + look.softness, light.gloss / look.highlight_threshold);
  return inside * float(max_of(surface.specular.f0) > 1e-3);
}

/* The way to the outline, in the image. */
vec2 outward_from(vec3 normal, vec3 eye) { return normalize(world_to_view(normal - eye * dot(normal, eye)).xy + 1e-9); }

float rim_of(Look look, vec3 normal, vec3 eye)
{
  float softness = look.rim.x, spread = look.rim.z, last = cos(spread / 2.0);
  float side = clamp01((dot(outward_from(normal, eye), unit_circle(look.rim.y)) - last) / min(1.0 - last, 0.5));
  side = max(side, smoothstep(0.9 * TAU, TAU, spread));
  float edge = look.rim_size * side; /* The rim tapers off to its ends. */
  return (1.0 - smoothstep(edge * (1.0 - softness), edge * (1.0 + softness) + 1e-5, dot(normal, eye))) * float(side > 0.0);
}
