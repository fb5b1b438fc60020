/* Reflection models. Vectors are in a lobe's frame, with the normal along Z, unless a normal is given. */
#include "lib/surface.glsl"

const float SHARPEST_ALPHA = 1e-3; /* Below this, 32-bit floats no longer resolve the lobe. */

/* The unpolarised Fresnel equations. `eta` is the far side's index over the near side's. */
float dielectric_reflectance(float cosine, float eta)
{
  float g = eta * eta - 1.0 + cosine * cosine;
  if (g <= 0.0) {
    return 1.0;
  }
  g = sqrt(g);
  float a = (g - cosine) / (g + cosine), b = (cosine * (g + cosine) - 1.0) / (cosine * (g - cosine) + 1.0);
  return 0.5 * a * a * (1.0 + b * b);
}

/* How much more glass reflects of light that leaves it, from its bare Fresnel terms. One that has `reflected` more than
 * those, under a thin film, gains only what it refracts less. */
vec3 leaving_gain(vec3 reflected, float entering, float leaving)
{
  vec3 most = 1.0 + clamp01(1.0 - reflected) * max(leaving - entering, 0.0) / max((1.0 - entering) * reflected, 1e-6);
  return min(vec3(leaving / max(entering, 1e-4)), most);
}

/* How reflectance rises, from 0 head-on to 1 at grazing incidence. */
float fresnel_curve(float cosine, float curve)
{
  float c = clamp01(cosine), m = 1.0 - c, f0 = curve * curve;
  float exact = (dielectric_reflectance(c, (1.0 + curve) / (1.0 - curve)) - f0) / (1.0 - f0);
  return curve > 0.0 ? max(exact, 0.0) : square(m * m) * m;
}

vec3 reflectance(Lobe lobe, float cosine) { return lobe.f0 + lobe.edge * fresnel_curve(cosine, lobe.curve); }

vec2 ggx_alpha(float roughness, float anisotropy)
{
  float aspect = sqrt(1.0 - anisotropy);
  return max(square(roughness) * vec2(1.0 / aspect, aspect), SHARPEST_ALPHA);
}

mat3 lobe_frame(vec3 normal, vec3 tangent)
{
  vec3 along = normalize_or(tangent - normal * dot(normal, tangent), basis_around(normal)[0]);
  return mat3(along, cross(normal, along), normal);
}

/* A direction in `frame`, kept just above its horizon. */
vec3 above_horizon(vec3 direction, mat3 frame)
{
  vec3 local = direction * frame;
  return vec3(local.xy, max(local.z, 1e-4));
}

/* Heitz 2014, "Understanding the Masking-Shadowing Function": (1 + 2 lambda) * cosine. */
float smith_term(vec3 direction, vec2 alpha) { return length(vec3(direction.xy * alpha, direction.z)); }

/* Height-correlated masking and shadowing, over 4 cos(eye) cos(light). */
float smith_visibility(vec3 eye, vec3 light, vec2 alpha)
{
  return 0.5 / (light.z * smith_term(eye, alpha) + eye.z * smith_term(light, alpha));
}

/* Of the facets that the eye sees, the share that the light sees too. */
float smith_lit_share(vec3 eye, vec3 light, vec2 alpha)
{
  float above = max(light.z, 0.0), eye_term = smith_term(eye, alpha);
  return above * (eye.z + eye_term) / (above * eye_term + eye.z * smith_term(light, alpha));
}

/* GGX's distribution, averaged over the half vectors of a round light of angular radius asin(`spread`).
 *
 * Over slopes, GGX is the form factor kernel between parallel planes, whose integral over a disk is known in closed
 * form. The light's half vectors fill an ellipse, which is taken as the disk of its radius toward the lobe's peak. */
float ggx_distribution(vec3 eye, vec3 halfway, vec2 alpha, float spread)
{
  vec2 slope = halfway.xy / halfway.z + vec2(1e-9, 0.0); /* The offset gives the peak a direction. */
  vec2 along = normalize(eye.xy + vec2(1e-9, 0.0)), across = vec2(-along.y, along.x);
  vec2 radii = 0.5 * max(spread, 1e-7) * vec2(1.0, 1.0 / max(dot(eye, halfway), 0.05)) / halfway.z;
  float offset2 = length_squared(slope / alpha);
  float radius2 = offset2 / length_squared(vec2(dot(slope, along), dot(slope, across)) / radii);
  float a = 1.0 + offset2 - radius2, s = sqrt(a * a + 4.0 * radius2);
  float density = 2.0 / (PI * s * (a > 0.0 ? s + a : 4.0 * radius2 / (s - a)));
  /* Within the light, the density goes with the ellipse's area, each of its axes widened by the lobe. */
  float axes2 = dot(radii * radii, vec2(length_squared(along / alpha), length_squared(across / alpha)));
  float disk_over_ellipse = (1.0 + radius2) * inversesqrt(1.0 + axes2 + square(radii.x * radii.y / (alpha.x * alpha.y)));
  density *= mix(disk_over_ellipse, 1.0, smoothstep(0.0, 3.0, offset2 / (1.0 + 0.5 * axes2)));
  return density / (alpha.x * alpha.y * square(square(halfway.z)));
}

/* Dupuy and Benyoub 2023, "Sampling Visible GGX Normals with Spherical Caps". */
vec3 sample_visible_normal(vec3 eye, vec2 alpha, vec2 random)
{
  vec3 stretched = normalize(vec3(eye.xy * alpha, eye.z));
  float z = (1.0 - random.y) * (1.0 + stretched.z) - stretched.z;
  vec3 normal = vec3(sqrt(clamp01(1.0 - z * z)) * unit_circle(TAU * random.x), z) + stretched;
  return normalize(vec3(normal.xy * alpha, normal.z));
}

/* The Blinn-Phong exponent whose lobe is as wide as GGX's: Walter et al. 2007, "Microfacet Models for Refraction". */
float blinn_exponent(float roughness) { return 2.0 / square(max(square(roughness), 0.01)) - 2.0; }

/* Both normalised: Lafortune and Willems 1994, and Real-Time Rendering's (n + 8) / 8 pi. */
float classic_highlight(int model, float roughness, vec3 normal, vec3 eye, vec3 light)
{
  bool is_phong = model == MODEL_PHONG;
  float exponent = blinn_exponent(roughness) * (is_phong ? 0.25 : 1.0);
  float cosine = is_phong ? dot(reflect(-light, normal), eye) : dot(normal, normalize(eye + light));
  float scale = is_phong ? (exponent + 2.0) / TAU : (exponent + 8.0) / (8.0 * PI);
  return cosine > 0.0 ? scale * pow(cosine, exponent) : 0.0;
}

/* Rough diffuse reflection over Lambert's. Portsmouth et al. 2024, "EON: A practical energy-preserving rough diffuse
 * BRDF". */
const float FUJII_SCALE = 0.5 - 2.0 / (3.0 * PI);

float fujii_albedo(float cosine, float roughness)
{
  float c = clamp(cosine, 1e-3, 1.0), s = sqrt(1.0 - c * c);
  float g = s * (acos(c) - s * c) + (2.0 / 3.0) * (s / c * (1.0 - s * s * s) - s);
  return (1.0 + roughness * g / PI) / (1.0 + FUJII_SCALE * roughness);
}

/* Of the light that one bounce loses, the share that comes out after more; darkened as Cycles does it. */
vec3 fujii_recovered(Surface surface, out float mean_albedo)
{
  float roughness = surface.diffuse_roughness;
  mean_albedo = (1.0 + (2.0 / 3.0 - 28.0 / (15.0 * PI)) * roughness) / (1.0 + FUJII_SCALE * roughness);
  vec3 albedo = clamp01(surface.diffuse);
  return albedo * albedo * mean_albedo / (1.0 - albedo * (1.0 - mean_albedo));
}

vec3 oren_nayar(Surface surface, vec3 eye, vec3 light)
{
  float roughness = surface.diffuse_roughness, mean;
  float to_eye = clamp01(dot(surface.normal, eye)), to_light = clamp01(dot(surface.normal, light));
  float s = dot(eye, light) - to_eye * to_light;
  float once = (1.0 + roughness * (s > 0.0 ? s / max(max(to_eye, to_light), 1e-3) : s)) / (1.0 + FUJII_SCALE * roughness);
  vec3 recovered = fujii_recovered(surface, mean);
  return once + recovered * (1.0 - fujii_albedo(to_eye, roughness)) * (1.0 - fujii_albedo(to_light, roughness)) / max(1.0 - mean, 1e-5);
}

vec3 oren_nayar_albedo(Surface surface, vec3 eye)
{
  float mean;
  return mix(fujii_recovered(surface, mean), vec3(1.0), fujii_albedo(dot(surface.normal, eye), surface.diffuse_roughness));
}

/* Zeltner et al. 2022, "Practical Multiple-Scattering Sheen Using Linearly Transformed Cosines". The rational fits to
 * its tables are MaterialX's. */
float sheen_albedo(float x, float roughness)
{
  float y = clamp(roughness, 0.01, 1.0);
  float width = y * (0.0206607 + 1.58491 * y) / (0.0379424 + y * (1.32227 + y));
  float centre = y * (-0.193854 + y * (-1.14885 + y * (1.7932 - 0.95943 * y * y))) / (0.046391 + y);
  float base = y * (0.000654023 + (-0.0207818 + 0.119681 * y) * y) / (1.26264 + y * (-1.92021 + y));
  return clamp01(exp(-0.5 * square((x - centre) / width)) / (width * sqrt(TAU)) + base);
}

/* The sheen's share of light from one direction, cosine included. It integrates to 1. */
float sheen_lobe(float roughness, vec3 normal, vec3 eye, vec3 light)
{
  float x = clamp01(dot(normal, eye)), y = clamp(roughness, 0.01, 1.0);
  float a = (2.58126 * x + 0.813703 * y) * y / (1.0 + 0.310327 * x * x + 2.60994 * x * y);
  float b = sqrt(1.0 - x) * (y - 1.0) * y * y * y / (0.0000254053 + 1.71228 * x - 1.71506 * x * y + 1.34174 * y * y);
  vec3 local = light * lobe_frame(normal, eye);
  vec3 original = vec3(a * local.x + b * local.z, a * local.y, local.z);
  return max(local.z, 0.0) / PI * square(a / length_squared(original));
}
