/* How a fibre scatters. Theta is a direction's angle out of the fibre's cross-section, and phi its angle around the
 * fibre, from the eye. Results hold the scattered light, cosine included, and in W the density of fibre_direction().
 *
 * Principled Hair: Chiang et al. 2016, "A Practical and Controllable Hair and Fur Model for Production Path Tracing".
 * A vec4 has a number for each of its lobes: R, TT, TRT, and all longer paths. */
#include "hair/fibre.glsl"
#include "lib/brdf.glsl"

/* Columns: toward the eye, sideways, and along the fibre. */
mat3 fibre_frame(Fibre fibre, vec3 eye) { return lobe_frame(fibre.tangent, eye); }

float offset_on_fibre(Fibre fibre, vec3 eye, vec3 normal)
{
  vec2 around = (normal * fibre_frame(fibre, eye)).xy;
  return -around.y * inversesqrt(max(length_squared(around), 1e-12));
}

float angle_of_sine(float sine) { return asin(clamp(sine, -1.0, 1.0)); }
float cosine_of_sine(float sine) { return sqrt(max(1.0 - sine * sine, 1e-8)); }

struct FibreLobes {
  mat3 colors; /* Of R, TT and TRT. */
  vec3 residual;
  vec4 odds;
  vec4 thetas; /* Each lobe is a cone at the opposite of this. */
  vec4 variances;
  vec3 phis;
  float width; /* Around the fibre. */
};

FibreLobes principled_lobes(Fibre fibre, float sine)
{
  float cosine = cosine_of_sine(sine), inner_offset = fibre.offset * cosine * inversesqrt(max(square(fibre.ior) - sine * sine, 1e-6));
  float fresnel = min(dielectric_reflectance(cosine * cosine_of_sine(fibre.offset), fibre.ior), 0.9999);
  vec3 crossing = exp(-2.0 * fibre.transmission * cosine_of_sine(inner_offset) / cosine_of_sine(sine / fibre.ior));
  vec3 through = square(1.0 - fresnel) * crossing, again = fresnel * crossing, weights = fibre.reflection;
  FibreLobes lobes;
  lobes.colors = mat3(vec3(weights.x * fresnel), weights.y * through, weights.z * through * again);
  lobes.residual = lobes.colors[2] * again / (1.0 - again);
  lobes.odds = vec4(vec3(1.0) * lobes.colors, dot(lobes.residual, vec3(1.0)));
  lobes.odds /= max(dot(lobes.odds, vec4(1.0)), 1e-20);
  lobes.thetas = angle_of_sine(sine) + fibre.tilt.x * vec4(2.0, -1.0, -4.0, 0.0);
  vec2 roughness = max(fibre.roughness, 0.02), deviation = roughness * (0.726 + 0.812 * roughness) + 3.7 * pow(roughness, vec2(20.0));
  lobes.variances = max(deviation * deviation, fibre.blur).xyyy * vec4(1.0, 0.25, 4.0, 4.0);
  lobes.phis = vec3(0.0, 1.0, 2.0) * (2.0 * angle_of_sine(inner_offset) + PI) - 2.0 * angle_of_sine(fibre.offset);
  float radial = max(fibre.radial_roughness.x, 0.02);
  lobes.width = max(sqrt(PI / 8.0) * (radial * (0.265 + 1.194 * radial) + 5.372 * pow(radial, 22.0)), fibre.blur);
  return lobes;
}

/* d'Eon et al. 2011, "An Energy-Conserving Hair Reflectance Model". Its Bessel function is from Olivares et al. 2018,
 * "A simple approximation for the modified Bessel function of zero order", with the exponential taken out. */
vec4 longitudinal_density(FibreLobes lobes, float sine)
{
  vec4 sharpness = 1.0 / lobes.variances, x = cosine_of_sine(sine) * abs(cos(lobes.thetas)) * sharpness, x2 = x * x;
  vec4 bessel = 0.5 * (1.0 + exp(-2.0 * x)) * (1.0 + 0.24273 * x2) / (1.0 + 0.43023 * x2) * inversesqrt(sqrt(1.0 + 0.25 * x2));
  return bessel * exp(min(x - (sine * sin(lobes.thetas) + 1.0) * sharpness, 0.0)) * sharpness / (1.0 - exp(-2.0 * sharpness));
}

/* The share of a logistic distribution that lies beyond half a turn, on one side. */
float logistic_tail(float width) { return 1.0 / (1.0 + exp(min(PI / width, 60.0))); }

vec4 azimuthal_density(FibreLobes lobes, float phi)
{
  vec3 falloff = exp(-abs(mod(phi - lobes.phis + PI, TAU) - PI) / lobes.width);
  return vec4(falloff / ((1.0 + falloff) * (1.0 + falloff) * lobes.width * (1.0 - 2.0 * logistic_tail(lobes.width))), 1.0 / TAU);
}

vec4 principled_scattering(Fibre fibre, float eye_sine, float sine, float phi)
{
  FibreLobes lobes = principled_lobes(fibre, eye_sine);
  vec4 densities = longitudinal_density(lobes, sine) * azimuthal_density(lobes, phi);
  return vec4(lobes.colors * densities.xyz + lobes.residual * densities.w, dot(lobes.odds, densities));
}

/* The sine of theta, and phi. d'Eon et al. 2013, "Importance Sampling for Physically-Based Hair Fiber Models". */
vec2 principled_angles(Fibre fibre, float eye_sine, vec3 random)
{
  FibreLobes lobes = principled_lobes(fibre, eye_sine);
  vec4 odds = lobes.odds, starts = vec4(0.0, odds.x, odds.x + odds.y, 1.0 - odds.w);
  int lobe = int(dot(step(starts.yzw, random.xxx), vec3(1.0)));
  float share = clamp((random.x - starts[lobe]) / max(odds[lobe], 1e-9), 1e-6, 1.0 - 1e-6), variance = lobes.variances[lobe];
  float cosine = 1.0 + variance * log(mix(exp(-2.0 / variance), 1.0, max(random.y, 1e-6)));
  float sine = cosine_of_sine(cosine) * cos(TAU * random.z) * abs(cos(lobes.thetas[lobe])) - cosine * sin(lobes.thetas[lobe]);
  float tail = logistic_tail(lobes.width), below = mix(tail, 1.0 - tail, share);
  return vec2(sine, lobe == 3 ? TAU * share : lobes.phis[min(lobe, 2)] + lobes.width * log(below / (1.0 - below)));
}

/* The Hair BSDF: Ou et al. 2012, "ISHair: Importance Sampling for Hair Scattering". Along the fibre, each lobe is a Cauchy
 * distribution of the half angle. These are its arctangents at the two ends. */
vec4 cauchy_limits(Fibre fibre, float eye_theta, vec2 widths)
{
  return atan((0.5 * eye_theta + fibre.tilt.xyxy + 0.25 * PI * vec4(-1.0, -1.0, 1.0, 1.0)) / widths.xyxy);
}

float reflection_odds(Fibre fibre) { return mean_of(fibre.reflection) / max(mean_of(fibre.reflection + fibre.transmission), 1e-20); }

vec4 two_lobe_scattering(Fibre fibre, float eye_sine, float sine, float phi, bool is_lamp)
{
  vec2 widths = max(fibre.roughness, 0.002), radial = max(fibre.radial_roughness, 0.002);
  vec2 away = 0.5 * (angle_of_sine(eye_sine) + angle_of_sine(sine)) + fibre.tilt;
  vec4 limits = cauchy_limits(fibre, angle_of_sine(eye_sine), widths);
  vec2 densities = widths / (2.0 * (away * away + widths * widths) * (limits.zw - limits.xy) * max(cosine_of_sine(sine), 0.02));
  float turn = abs(mod(phi + PI, TAU) - PI);
  densities.x *= turn < PI * radial.x ? cos(0.5 * turn / radial.x) / (4.0 * radial.x) : 0.0;
  densities.y *= turn > 0.5 * PI ? radial.y / (2.0 * atan(0.5 * PI / radial.y) * (square(PI - turn) + square(radial.y))) : 0.0;
  float reflects = is_lamp && turn > 0.5 * PI ? 0.0 : densities.x; /* As in Cycles, no lamp from behind. */
  return vec4(fibre.reflection * reflects + fibre.transmission * densities.y, mix(densities.y, densities.x, reflection_odds(fibre)));
}

vec2 two_lobe_angles(Fibre fibre, float eye_sine, vec3 random)
{
  vec2 widths = max(fibre.roughness, 0.002), radial = max(fibre.radial_roughness, 0.002);
  float eye_theta = angle_of_sine(eye_sine), odds = reflection_odds(fibre);
  vec4 limits = cauchy_limits(fibre, eye_theta, widths);
  vec2 thetas = 2.0 * (widths * tan(mix(limits.xy, limits.zw, random.y)) - fibre.tilt) - eye_theta;
  if (random.x < odds) {
    return vec2(sin(thetas.x), 2.0 * radial.x * angle_of_sine(2.0 * random.x / odds - 1.0));
  }
  float share = (random.x - odds) / max(1.0 - odds, 1e-9);
  return vec2(sin(thetas.y), PI + radial.y * tan((2.0 * share - 1.0) * atan(0.5 * PI / radial.y)));
}

vec4 fibre_scattering(Fibre fibre, vec3 eye, vec3 direction, bool is_lamp)
{
  vec3 local = direction * fibre_frame(fibre, eye);
  float eye_sine = dot(eye, fibre.tangent), phi = atan(local.y, local.x + 1e-12);
  return fibre.kind == FIBRE_PRINCIPLED ? principled_scattering(fibre, eye_sine, local.z, phi) : two_lobe_scattering(fibre, eye_sine, local.z, phi, is_lamp);
}

/* The third random number is in the second's lower digits. */
vec3 fibre_direction(Fibre fibre, vec3 eye, vec2 random)
{
  vec3 numbers = vec3(random, fract(random.y * 4096.0));
  float eye_sine = dot(eye, fibre.tangent);
  vec2 angles = fibre.kind == FIBRE_PRINCIPLED ? principled_angles(fibre, eye_sine, numbers) : two_lobe_angles(fibre, eye_sine, numbers);
  return normalize(fibre_frame(fibre, eye) * vec3(cosine_of_sine(angles.x) * unit_circle(angles.y), angles.x));
}

/* Under a round lamp whose angular radius has the sine `spread`. */
Fibre widened(Fibre fibre, float spread)
{
  vec2 added = square(spread) * (fibre.kind == FIBRE_PRINCIPLED ? vec2(0.3, 1.0) : vec2(0.06));
  fibre.roughness = min(sqrt(fibre.roughness * fibre.roughness + added), max(fibre.roughness, 0.8));
  fibre.radial_roughness = min(sqrt(fibre.radial_roughness * fibre.radial_roughness + added.x), max(fibre.radial_roughness, 0.8));
  return fibre;
}
