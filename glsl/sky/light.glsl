/* Light from the world, bound with Sky.inputs and Sky.defines. Its sun, if it has one, is among the lamps instead. */
#include "lib/ggx_albedo.glsl"
#include "lib/noise.glsl"
#include "lib/sh.glsl"
#include "sky/atlas.glsl"

/* What a white Lambertian surface reflects. Ramamoorthi and Hanrahan 2001, "An Efficient Representation for
 * Irradiance Environment Maps". */
vec3 sky_irradiance(vec3 normal)
{
  float basis[9];
  sh_basis(normal, basis);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 9; i++) {
    sum += basis[i] * sky.irradiance[i].rgb;
  }
  return max(sum, 0.0);
}

/* The sky in one direction, blurred as by a GGX lobe of this roughness. */
vec3 sky_radiance(vec3 direction, float roughness)
{
#if PLAIN_SKY
  return sky.mean;
#else
  float level = clamp01(roughness) * (float(sky.level_count) - 1.001);
  level = level < 1.0 ? level * level : level; /* Blur grows with the square of roughness. */
  vec2 uv = latlong_from(direction);
  return mix(atlas_lookup(sky_atlas, sky.levels[int(level)], uv), atlas_lookup(sky_atlas, sky.levels[int(level) + 1], uv), fract(level));
#endif
}

/* The mean radiance over a lobe. A blurred map alone is round, where real lobes stretch at grazing angles and with
 * anisotropy. So part of the roughness goes into a few sampled facets, and the rest into the blur; the more samples
 * the image has, the larger the first part. All pixels take the same facets, so there is no noise. */
vec3 sky_over_lobe(Lobe lobe, float anisotropy, vec3 tangent, vec3 world_eye)
{
#if PLAIN_SKY
  return sky.mean;
#else
  /* The screen's X axis, carried from the eye to the normal, turns smoothly over everything that faces the eye. */
  vec3 right = view.world_from_view[0].xyz;
  right -= (world_eye + lobe.normal) * dot(right, lobe.normal) / max(1.0 + dot(world_eye, lobe.normal), 0.1);
  mat3 frame = lobe_frame(lobe.normal, anisotropy > 0.01 ? tangent : right);
  vec3 eye = above_horizon(world_eye, frame);
  vec2 alpha = ggx_alpha(lobe.roughness, anisotropy);
  float spacing = inversesqrt(float(sky.taps * view.sample_count)), blur = 1.4 * spacing;
  float widest = min(2.5 * spacing, 0.5), width = blur * alpha.x * sqrt(alpha.y / alpha.x);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < sky.taps; i++) {
    /* In opposite pairs, so that no side is favoured. */
    float pair = float(i / 2), turn = pair * 0.5 * GOLDEN_STEP + 0.5 * (float(i & 1) + view.sample_offset.x);
    vec2 random = vec2(turn, (pair + view.sample_offset.y) / float(sky.taps / 2));
    vec3 toward = reflect(-eye, sample_visible_normal(eye, alpha * (1.0 - 0.9 * blur), random));
    /* Facets in the lobe's tail are far apart, and each stands for more of the sky. */
    float roughness = sqrt(min(width / max(1.0 - random.y, blur), widest));
    sum += vec4(sky_radiance(frame * toward, roughness), 1.0) * (smith_lit_share(eye, toward, alpha) + 1e-5);
  }
  return sum.rgb / sum.a;
#endif
}

Reflected sky_light(Surface surface, vec3 eye)
{
  Reflected light = no_light();
  light.diffuse = sky_irradiance(surface.normal);
#if ROUGH_DIFFUSE
  light.diffuse *= oren_nayar_albedo(surface, eye);
#endif
  light.specular = lobe_albedo(surface.specular, eye) * sky_over_lobe(surface.specular, surface.anisotropy, surface.tangent, eye);
#if SECOND_LOBE
  light.specular += lobe_albedo(surface.second, eye) * sky_over_lobe(surface.second, 0.0, vec3(0.0), eye);
#endif
#if SHEEN
  light.specular += surface.sheen * light.diffuse;
#endif
#if TRANSLUCENCY
  light.transmitted = surface.translucency * sky_irradiance(-surface.normal);
#endif
  return light;
}
