/* The Principled BSDF: layers from the top down, each taking its albedo from those below. After the OpenPBR model. */
#include "material/closures.glsl"
#include "material/thin_film.glsl"

struct Principled {
  vec3 base_color;
  float metallic;
  float roughness;
  float ior;
  float alpha;
  float thin_wall;
  vec3 normal;
  float diffuse_roughness;
  float subsurface_weight;
  Interior interior;
  float specular_level;
  vec3 specular_tint;
  float anisotropic;
  float anisotropic_rotation;
  vec3 tangent;
  float transmission_weight;
  float coat_weight;
  float coat_roughness;
  float coat_ior;
  vec3 coat_tint;
  vec3 coat_normal;
  float sheen_weight;
  float sheen_roughness;
  vec3 sheen_tint;
  vec3 emission_color;
  float emission_strength;
  ThinFilm film;
};

/* The index whose reflectance is 2 * level times that of `ior`. */
float ior_at_level(float ior, float level)
{
  float curve = sqrt(clamp(2.0 * level * square((ior - 1.0) / (ior + 1.0)), 0.0, 0.99));
  return (1.0 + curve) / (1.0 - curve);
}

void add_principled(inout Surface surface, ShadingPoint point, float node_weight, Principled p, bool scatters_again)
{
  vec3 eye = point.incoming, base = max(p.base_color, 0.0), tint = max(p.specular_tint, 0.0);
  vec3 normal = normalize_or(p.normal, point.normal), mirror_normal = reflecting_normal(normal, point);
  float ior = max(p.ior, 1e-3), shines = material.model == MODEL_LAMBERT ? 0.0 : 1.0;
  surface.transparency += node_weight * (1.0 - clamp01(p.alpha));
  vec3 weight = vec3(node_weight * clamp01(p.alpha));
  float coat_weight = clamp01(p.coat_weight) * shines;

#if SHEEN
  vec3 sheen_normal = mix_normals(normal, p.coat_normal, coat_weight);
  weight *= 1.0 - add_sheen(surface, weight, p.sheen_tint * p.sheen_weight * shines, p.sheen_roughness, sheen_normal, eye);
#endif

#if SECOND_LOBE
  float coat_ior = max(p.coat_ior, 1.0);
  Lobe coat = dielectric_lobe(coat_ior, vec3(1.0), p.coat_roughness, reflecting_normal(p.coat_normal, point), eye, true);
  float coat_albedo = coat_weight * max_of(lobe_albedo(coat, eye));
  coat = scaled(coat, weight * coat_weight);
  float cosine_inside = sqrt(max(1.0 - (1.0 - square(dot(eye, coat.normal))) / square(coat_ior), 1e-4));
  weight *= (1.0 - coat_albedo) * mix(vec3(1.0), pow(max(p.coat_tint, 1e-8), vec3(1.0 / cosine_inside)), coat_weight);
#endif

  surface.emission += weight * p.emission_color * p.emission_strength;

  float metallic = clamp01(p.metallic) * shines;
  Lobe lobe = metal_lobe(base, tint, p.roughness, mirror_normal, eye, scatters_again);
#if THIN_FILM
  if (metallic > 0.0) {
    lobe = film_on_metal(p.film, lobe, metal_substrate(base, tint), eye, scatters_again);
  }
#endif
  lobe = scaled(lobe, weight * metallic);
  weight *= 1.0 - metallic;

#if REFRACTION
  float transmission = clamp01(p.transmission_weight);
  bool is_thin = p.thin_wall > 0.0;
  Lobe glass = dielectric_lobe(ior, tint, p.roughness, mirror_normal, eye, false);
  vec3 reflected = lobe_albedo(glass, eye);
#  if THIN_FILM
  glass = film_on_glass(p.film, glass, ior, tint, eye, point.is_backfacing && !is_thin, reflected);
  if (is_thin) {
    glass = film_on_sheet(p.film, glass, ior, tint, eye, reflected);
  }
#  endif
  vec3 bounces = is_thin ? 2.0 / (1.0 + reflected) : vec3(1.0); /* Between a sheet's two sides. */
  vec3 through = (1.0 - reflected * bounces) * (is_thin ? clamp01(base) : sqrt(clamp01(base)));
  add_refraction(surface, weight * transmission * through, p.roughness, is_thin ? 1.0 : ior, mirror_normal);
  lobe = merged(lobe, scaled(glass, weight * transmission * bounces * shines));
  weight *= 1.0 - transmission;
#endif

  Lobe gloss = dielectric_lobe(ior_at_level(ior, p.specular_level), tint, p.roughness, mirror_normal, eye, scatters_again);
#if THIN_FILM
  gloss = film_on_dielectric(p.film, gloss, ior_at_level(ior, p.specular_level), tint, eye);
#endif
  lobe = merged(lobe, scaled(gloss, weight * shines));
  weight *= 1.0 - shines * clamp01(max_of(lobe_albedo(gloss, eye)));
  add_lobe(surface, lobe, 0.9 * clamp01(p.anisotropic), turned_tangent(p.tangent, normal, p.anisotropic_rotation), eye);
#if SECOND_LOBE
  add_lobe(surface, coat, 0.0, vec3(0.0), eye);
#endif

#if SUBSURFACE
  vec3 scattered = weight * clamp01(base) * clamp01(p.subsurface_weight);
  float thin = step(0.5, p.thin_wall);
  add_translucent(surface, scattered * 0.5 * thin, normal);
  p.interior.radius *= 1.0 - thin;
  add_subsurface(surface, scattered * (1.0 - 0.5 * thin), p.interior, normal);
  weight *= 1.0 - clamp01(p.subsurface_weight);
#endif
  add_diffuse(surface, weight * base, p.diffuse_roughness, normal);
}
