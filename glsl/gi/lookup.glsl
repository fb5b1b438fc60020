/* The light of the sky and of other surfaces at any point, for what is not in the G-buffer: glass, fog, a ray's hit.
 * Bind it with cached_light() from render/gi/lookup.py, and `view`. Positions are as in lib/view.glsl.
 *
 *   vec3 cached_light(position, normal)   what a white Lambertian surface there reflects
 *
 * For several directions at one point, call irradiance_sh_at() once and evaluate_irradiance() for each. */
#include "gi/loops.glsl"
#include "gi/sequence.glsl"
#include "lib/table.glsl"
#include "lib/view.glsl"
#include "sky/light.glsl"
#if HAS_PROBES
#include "probes/lookup.glsl"
#endif
#if HAS_LPV
#include "lpv/lookup.glsl"
#endif
#if HAS_RSM
#include "rsm/lookup.glsl"
#endif

/* Spherical harmonics, convolved with the cosine: of the surfaces' light, and in alpha of the visible sky's luminance. */
struct IrradianceSH {
  vec4 harmonics[9];
};

/* `face_normal` is the normal of the surface that the point is on; zero in the air. Unless it `matters`, the probes are
 * not read. */
IrradianceSH irradiance_sh_at(vec3 position, vec3 face_normal, bool matters)
{
  vec4 harmonics[9];
  for (int i = 0; i < 9; i++) {
    harmonics[i] = vec4(0.0);
  }
  float open = 1.0;
#if HAS_PROBES
  open = add_probes(position, face_normal, matters, harmonics);
#endif
#if HAS_LPV
  add_lpv(position, face_normal, harmonics);
#endif
#if HAS_RSM
  add_vpls(position, face_normal, harmonics);
#endif
  IrradianceSH irradiance_sh;
  for (int i = 0; i < 9; i++) {
    irradiance_sh.harmonics[i] = harmonics[i] + vec4(0.0, 0.0, 0.0, open * luminance(sky.irradiance[i].rgb));
  }
  return irradiance_sh;
}

IrradianceSH irradiance_sh_at(vec3 position, vec3 face_normal) { return irradiance_sh_at(position, face_normal, true); }

/* The mean radiance of other surfaces around a direction, and the share of the sky's that arrives. The lobe is a cosine
 * at a `sharpness` of 0, and as narrow as nine coefficients allow at 1. */
vec4 evaluate_irradiance(IrradianceSH irradiance_sh, vec3 direction, float sharpness)
{
#if HAS_PROBES
  float basis[9], open = 0.0;
  sh_basis(direction, basis);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 9; i++) {
    float weight = basis[i] * mix(1.0, 1.0 / sh_lambert(i), 0.6 * sharpness);
    sum += irradiance_sh.harmonics[i] * weight;
    open += luminance(sky.irradiance[i].rgb) * weight;
  }
  return vec4(max(sum.rgb, 0.0), clamp01(sum.a / max(open, 1e-9)));
#else
  return vec4(0.0, 0.0, 0.0, 1.0);
#endif
}

vec3 diffuse_irradiance(IrradianceSH irradiance_sh, vec3 normal)
{
  vec4 light = evaluate_irradiance(irradiance_sh, normal, 0.0);
  return indirect.strength * light.rgb + light.a * sky_irradiance(normal);
}

vec3 cached_light(vec3 position, vec3 normal) { return diffuse_irradiance(irradiance_sh_at(position, normal), normal); }
