/* How far light spreads under a surface. Christensen and Burley 2015, "Approximate Reflectance Profiles for Efficient
 * Subsurface Scattering". */
#include "lib/surface.glsl"

/* The numbers of materials/shaders/subsurface.py. */
#define METHOD_BURLEY 0
#define METHOD_WALK 1
#define METHOD_SKIN 2
#define METHOD_LEGACY 3

vec3 interior_albedo(Surface surface) { return surface.diffuse / max(max_of(surface.diffuse), 1e-9) * surface.interior.albedo; }

/* The albedo of one scattering that gives a thick slab this albedo. Kulla and Conty 2017, after van de Hulst. */
vec3 single_scattering_albedo(vec3 albedo)
{
  vec3 root = 4.09712 + 4.20863 * albedo - sqrt(9.59217 + albedo * (41.6808 + 17.7126 * albedo));
  return clamp01(1.0 - root * root);
}

/* The mean free path over the diffusion length, at an index of 1.4. Jensen and Buhler 2002, "A Rapid Hierarchical
 * Rendering Technique for Translucent Materials". */
vec3 dipole_ratio(vec3 albedo)
{
  vec3 ratio = vec3(0.5 * sqrt(3.0));
  for (int i = 0; i < 10; i++) {
    vec3 reflected = 0.5 * (1.0 - ratio * ratio / 3.0) * (1.0 + exp(-4.33 * ratio)) * exp(-ratio);
    ratio += sign(reflected - albedo) * sqrt(3.0) * exp2(-2.0 - float(i));
  }
  return ratio;
}

vec3 mean_free_path(Surface surface)
{
  int method = surface.interior.method;
  return surface.interior.radius * (method == METHOD_SKIN ? dipole_ratio(interior_albedo(surface)) : vec3(method == METHOD_WALK ? 1.0 : 0.25 / PI));
}

/* The width of the profile that stands for each method, as a quadratic in the albedo. Fitted to how far Cycles' light
 * reaches into a shadow, at albedos of 0.25, 0.6 and 0.9. */
vec3 profile_width(Surface surface)
{
  const vec3 FITS[4] = vec3[4](vec3(0.108, 0.0, 0.0), vec3(0.724, -1.92, 3.83), vec3(0.717, -0.949, 0.233), vec3(0.0576, -0.153, 0.305));
  vec3 fit = FITS[surface.interior.method], albedo = interior_albedo(surface);
  return surface.interior.radius * (fit.x + albedo * (fit.y + albedo * fit.z));
}

/* The profile times 2 pi r. */
vec3 ring_profile(float r, vec3 width)
{
  vec3 third = exp(-r / (3.0 * width));
  return (third + third * third * third) / (4.0 * width);
}

/* The share of the profile that lies farther away than r. */
vec3 profile_beyond(float r, vec3 width)
{
  vec3 third = exp(-r / (3.0 * width));
  return 0.75 * third + 0.25 * third * third * third;
}

/* In widths. Golubev 2019, "Sampling Burley's Normalized Diffusion Profiles". */
float profile_radius(float share)
{
  float u = 1.0 - share, g = 1.0 + 4.0 * u * (2.0 * u + sqrt(1.0 + 4.0 * u * u)), root = pow(g, 1.0 / 3.0);
  return 3.0 * log((1.0 + 1.0 / root + root) / (4.0 * u));
}
