/* The Glossy, Metallic and Glass nodes. */
#include "material/closures.glsl"
#include "material/thin_film.glsl"

/* Glossy stretches its lobe by 1 - |anisotropy| each way; negative values stretch it along the tangent. */
void add_glossy(inout Surface surface, ShadingPoint point, float weight, vec3 color, float roughness,
                float anisotropy, float turns, vec3 normal, vec3 tangent, bool scatters_again)
{
  Lobe lobe = make_Lobe(max(color, 0.0), vec3(0.0), reflecting_normal(normal, point), filtered(roughness), 0.0);
  if (scatters_again) {
    lobe = with_multiple_scattering(lobe, color, point.incoming);
  }
  vec3 along = turned_tangent(tangent, lobe.normal, turns + (anisotropy > 0.0 ? 0.25 : 0.0));
  add_lobe(surface, scaled(lobe, vec3(weight)), 1.0 - square(1.0 - min(abs(anisotropy), 0.99)), along, point.incoming);
}

void add_metal(inout Surface surface, ShadingPoint point, float weight, vec3 color, vec3 edge_tint, ThinFilm film,
               Substrate substrate, float roughness, float anisotropy, float turns, vec3 normal, vec3 tangent, bool scatters_again)
{
  Lobe lobe = metal_lobe(color, edge_tint, roughness, reflecting_normal(normal, point), point.incoming, scatters_again);
#if THIN_FILM
  lobe = film_on_metal(film, lobe, substrate, point.incoming, scatters_again);
#endif
  vec3 along = turned_tangent(tangent, lobe.normal, turns);
  add_lobe(surface, scaled(lobe, vec3(weight)), 0.9 * clamp01(anisotropy), along, point.incoming);
}

/* The Fresnel equations for the complex index n + ik. */
vec3 conductor_reflectance(float cosine, vec3 n, vec3 k)
{
  float c2 = cosine * cosine, s2 = 1.0 - c2;
  vec3 real = n * n - k * k - s2, modulus = sqrt(real * real + 4.0 * n * n * k * k);
  vec3 twice_a = 2.0 * cosine * sqrt(max(0.5 * (modulus + real), 0.0));
  vec3 across = (modulus + c2 - twice_a) / (modulus + c2 + twice_a);
  vec3 common_part = c2 * modulus + s2 * s2;
  return 0.5 * across * (1.0 + (common_part - twice_a * s2) / max(common_part + twice_a * s2, 1e-12));
}

/* The edge tint with which the F82 model meets a conductor at 82 degrees. */
vec3 conductor_edge_tint(vec3 n, vec3 k)
{
  return conductor_reflectance(1.0 / 7.0, n, k) / mix(conductor_reflectance(1.0, n, k), vec3(1.0), 0.462664);
}

void add_glass(inout Surface surface, ShadingPoint point, vec3 color, float roughness, float ior, vec3 normal, ThinFilm film)
{
  Lobe lobe = dielectric_lobe(max(ior, 1e-3), vec3(1.0), roughness, reflecting_normal(normal, point), point.incoming, false);
  vec3 reflected = lobe_albedo(lobe, point.incoming);
#if THIN_FILM
  lobe = film_on_glass(film, lobe, max(ior, 1e-3), vec3(1.0), point.incoming, point.is_backfacing, reflected);
#endif
  add_refraction(surface, color * (1.0 - reflected), roughness, ior, lobe.normal);
  add_lobe(surface, scaled(lobe, max(color, 0.0)), 0.0, vec3(0.0), point.incoming);
}

/* Where no tangent is linked: circles around the object's Z axis, through the middle of its generated coordinates. */
vec3 default_tangent(ShadingPoint point, vec3 generated)
{
  return normal_to_world(vec3(0.5 - generated.y, generated.x - 0.5, 0.0));
}
