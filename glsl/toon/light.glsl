/* The lamps' light as a tone from 0 to 1, which a look then shapes. */
#include "lighting/direct.glsl"
#include "sky/light.glsl"
#include "toon/look.glsl"
#include "toon/node_shading.glsl"
#include "toon/shadow.glsl"

#define HAS_NODE (TOON_INPUTS || TOON_NODE)

/* Where no lamp gives this share of the sky's light, the sky takes over as the key light. */
const float SKY_AS_KEY = 0.15;

struct ToonLight {
  float tone;
  float gloss; /* In full lights. */
  float brightness; /* Of the paint. */
  vec3 hue;
  float node_level; /* For a Toon node: from 0 in the shade to 1 in the light. */
  float hair;
};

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

ToonLight toon_light(Look look, ToonInputs node, Surface surface, vec3 position, int light_sets)
{
  vec3 eye = toward_eye(position), sum = vec3(0.0);
  float key = 0.0, gloss = 0.0, node_sum = 0.0, hair = 0.0;
#if TOON_HIGHLIGHTS
  mat3 frame = lobe_frame(surface.normal, view_to_world(vec3(unit_circle(look.highlight_shape.y), 0.0)));
#endif
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, light_sets);
    vec3 full = incident.irradiance / PI;
    float cosine = max(dot(surface.normal, incident.direction), 0.0);
    float reaching = cosine, cast_shadows = look.cast_shadows;
    Surface receiver = surface;
    vec3 probe = position;
#if HAS_NODE
    float shading = node_shading(node, surface.normal, incident.direction) * float(node.share > 0.0);
    float skip = self_shadow_skip(node, surface.smooth_normal, incident.direction) * node.share;
    skip = is_sun(light) ? skip : min(skip, 0.5 * distance(light.position, position));
    probe += incident.direction * skip;
    /* Well off the surface, its slope no longer matters to the bias. */
    bool is_off = skip > 0.3 * node.radius;
    receiver.true_normal = is_off ? incident.direction : surface.true_normal;
    receiver.smooth_normal = is_off ? incident.direction : surface.smooth_normal;
    reaching += shading;
    cast_shadows = mix(cast_shadows, node.cast_shadows, node.share);
#endif
    vec3 lit = mix(vec3(1.0), crisp_visibility(light, probe, receiver, look.softness, reaching * max_of(abs(full)) > 0.0), cast_shadows);
#if HAS_NODE
    node_sum += luminance(full * lit) * light.factors.x * shading;
    hair += luminance(full * lit) * light.factors.y * shading * hair_band(node, surface.normal, eye, incident.direction, look.softness);
    cosine = mix(cosine, shading, node.share);
#endif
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
  vec3 to_sky = sky_direction();
#if HAS_NODE
  node_sum += from_sky * node_shading(node, surface.normal, to_sky);
  hair += from_sky * node_shading(node, surface.normal, to_sky) * hair_band(node, surface.normal, eye, to_sky, look.softness);
#endif
  from_sky *= 0.5 + 0.5 * dot(surface.normal, to_sky);
  float brightness = pow(max(is_fixed ? toon.full_light : key + toon.sky_level, 1e-12), toon.follow_light);
  return make_ToonLight((luminance(sum) + from_sky) / reference, gloss / reference, brightness, hue_of(sum + from_sky * hue_of(sky.mean)),
                        clamp01(node_sum / reference), clamp01(hair / reference));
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
