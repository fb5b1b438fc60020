/* What shader nodes add to a Surface. Lobes of one kind merge, weighted by how much each reflects. */
#include "lib/ggx_albedo.glsl"
#include "lib/medium.glsl"
#include "material/point.glsl"

/* The weight of the new part in a running mean that has `before` in it. */
float share_of(vec3 added, vec3 before)
{
  float new_weight = mean_of(max(added, 0.0));
  return new_weight / max(new_weight + mean_of(max(before, 0.0)), 1e-20);
}

vec3 mix_normals(vec3 a, vec3 b, float share) { return normalize_or(mix(a, normalize_or(b, a), share), a); }

void add_diffuse(inout Surface surface, vec3 color, float roughness, vec3 normal)
{
  color = max(color, 0.0);
  float share = share_of(color, surface.diffuse);
  surface.normal = mix_normals(surface.normal, normal, share);
  surface.diffuse_roughness = mix(surface.diffuse_roughness, clamp01(roughness), share);
  surface.subsurface *= 1.0 - share;
  surface.diffuse += color;
}

/* Scattering forward is taken as longer steps in any direction, which diffuse alike. */
Interior interior_of(vec3 color, vec3 radius, float anisotropy, float roughness, float method)
{
  return make_Interior(max(radius, 0.0) / (1.0 - clamp(anisotropy, -0.99, 0.95)), clamp01(max_of(color)), clamp01(roughness), int(method));
}

void add_subsurface(inout Surface surface, vec3 color, Interior interior, vec3 normal)
{
  Interior before = surface.interior;
  float own = share_of(color, surface.diffuse * surface.subsurface);
  surface.interior = make_Interior(mix(before.radius, interior.radius, own), mix(before.albedo, interior.albedo, own),
                                   mix(before.roughness, interior.roughness, own), own > 0.5 ? interior.method : before.method);
  float share = share_of(color, surface.diffuse);
  add_diffuse(surface, color, 0.0, normal);
  surface.subsurface += share;
}

void add_translucent(inout Surface surface, vec3 color, vec3 normal)
{
  surface.normal = mix_normals(surface.normal, normal, share_of(color, surface.diffuse + surface.translucency));
  surface.translucency += max(color, 0.0);
}

/* Returns the share of the light that the sheen takes from what lies under it. */
float add_sheen(inout Surface surface, vec3 weight, vec3 tint, float roughness, vec3 normal, vec3 eye)
{
  vec3 albedo = max(tint, 0.0) * sheen_albedo(clamp01(dot(normal, eye)), roughness);
  float share = share_of(weight * albedo, surface.sheen);
  surface.normal = mix_normals(surface.normal, normal, mean_of(surface.diffuse) > 0.0 ? 0.0 : share);
  surface.sheen_roughness = mix(surface.sheen_roughness, clamp01(roughness), share);
  surface.sheen += weight * albedo;
  return clamp01(max_of(albedo));
}

/* Tilts a bumped or smoothed normal just enough that its mirror direction stays above the real surface. */
vec3 reflecting_normal(vec3 normal, ShadingPoint point)
{
  normal = normalize_or(normal, point.normal);
  vec3 mirrored = reflect(-point.incoming, normal);
  float lowest = min(0.9 * dot(point.true_normal, point.incoming), 0.01), height = dot(mirrored, point.true_normal);
  vec3 lifted = normalize_or(mirrored + (lowest - height) * point.true_normal, point.true_normal);
  return height < lowest ? normalize_or(point.incoming + lifted, point.true_normal) : normal;
}

/* How much the normal varies between neighbouring samples. A highlight thinner than that would flicker.
 * Kaplanyan et al. 2016, "Filtering Distributions of Normals for Shading Antialiasing". */
float normal_variance = 0.0;

float filtered(float roughness) { return min(sqrt(sqrt(square(square(clamp01(roughness))) + normal_variance)), 1.0); }

/* Returns what single scattering loses: Kulla and Conty 2017, "Revisiting Physically Based Shading at Imageworks",
 * as a scale on the lobe itself (Turquin 2019). */
Lobe with_multiple_scattering(Lobe lobe, vec3 mean_reflectance, vec3 eye)
{
  vec4 albedos = ggx_albedos(dot(lobe.normal, eye), lobe.roughness, 0.0);
  vec3 f = clamp01(mean_reflectance);
  vec3 scale = 1.0 + f * albedos.w / (1.0 - f * (1.0 - albedos.w)) * (1.0 - albedos.x) / albedos.x;
  scale = material.model == MODEL_GGX ? scale : vec3(1.0);
  lobe.f0 *= scale;
  lobe.edge *= scale;
  return lobe;
}

Lobe scaled(Lobe lobe, vec3 weight)
{
  lobe.f0 *= weight;
  lobe.edge *= weight;
  return lobe;
}

Lobe dielectric_lobe(float ior, vec3 tint, float roughness, vec3 normal, vec3 eye, bool scatters_again)
{
  float curve = abs(ior - 1.0) / (ior + 1.0);
  vec3 f0 = clamp01(curve * curve * tint);
  /* An index of 1 reflects nothing, even at grazing angles; the table is too coarse to show that by itself. */
  Lobe lobe = make_Lobe(f0, (1.0 - f0) * clamp01(curve * 100.0), normal, filtered(roughness), clamp(curve, 0.002, 0.99));
  if (scatters_again) {
    float eta = max(ior, 1.0 / ior), mean = (eta - 1.0) / (4.08567 + 1.00071 * eta);
    lobe = with_multiple_scattering(lobe, mix(f0, vec3(1.0), clamp01((mean - curve * curve) / (1.0 - curve * curve))), eye);
  }
  return lobe;
}

/* Kutz et al. 2021, "Novel aspects of the Adobe Standard Material": Schlick's curve with a dip at 82 degrees. The dip's
 * albedo is taken out of f0, so that the G-buffer need not store it. */
Lobe metal_lobe(vec3 color, vec3 edge_tint, float roughness, vec3 normal, vec3 eye, bool scatters_again)
{
  vec3 f0 = clamp01(color);
  vec3 dip = mix(f0, vec3(1.0), 0.462664) * (1.0 - clamp01(edge_tint)) * 17.651384;
  vec4 albedos = ggx_albedos(dot(normal, eye), filtered(roughness), 0.0);
  Lobe lobe = make_Lobe(max(f0 - dip * albedos.z / albedos.x, 0.0), 1.0 - f0, normal, filtered(roughness), 0.0);
  if (scatters_again) {
    lobe = with_multiple_scattering(lobe, mix(f0, vec3(1.0), 1.0 / 21.0) - dip / 126.0, eye);
  }
  return lobe;
}

vec3 lobe_weight(Lobe lobe) { return lobe.f0 + 0.1 * lobe.edge; }

Lobe merged(Lobe a, Lobe b)
{
  float share = share_of(lobe_weight(b), lobe_weight(a));
  float curve = mean_of(b.edge) > mean_of(a.edge) ? b.curve : a.curve;
  return make_Lobe(a.f0 + b.f0, a.edge + b.edge, mix_normals(a.normal, b.normal, share), mix(a.roughness, b.roughness, share), curve);
}

/* There is room for two lobes. A third joins the one that is closer in roughness. */
void add_lobe(inout Surface surface, Lobe lobe, float anisotropy, vec3 tangent, vec3 eye)
{
  if (material.model == MODEL_LAMBERT) {
    add_diffuse(surface, lobe_albedo(lobe, eye), 0.0, lobe.normal);
    return;
  }
#if SECOND_LOBE
  bool is_first_taken = mean_of(lobe_weight(surface.specular)) > 0.0;
  bool is_second_free = mean_of(lobe_weight(surface.second)) <= 0.0;
  float to_first = abs(lobe.roughness - surface.specular.roughness);
  if (is_first_taken && (is_second_free || abs(lobe.roughness - surface.second.roughness) < to_first)) {
    surface.second = merged(surface.second, lobe);
    return;
  }
#endif
  float share = share_of(lobe_weight(lobe), lobe_weight(surface.specular));
  surface.tangent = anisotropy * share > surface.anisotropy * (1.0 - share) ? tangent : surface.tangent;
  surface.anisotropy = mix(surface.anisotropy, anisotropy, share);
  surface.specular = merged(surface.specular, lobe);
}

vec3 turned_tangent(vec3 tangent, vec3 normal, float turns)
{
  return lobe_frame(normal, tangent) * vec3(unit_circle(TAU * turns), 0.0);
}

void add_refraction(inout Surface surface, vec3 color, float roughness, float ior, vec3 normal)
{
  float share = share_of(color, surface.refraction);
  surface.refraction_normal = mix_normals(surface.refraction_normal, normal, share);
  surface.refraction_roughness = mix(surface.refraction_roughness, clamp01(roughness), share);
  surface.ior = mix(surface.ior, max(ior, 1e-3), share);
  surface.refraction += max(color, 0.0);
}
