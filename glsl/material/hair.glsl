/* The hair nodes. A surface has one fibre: nodes of one kind merge, and of two kinds the stronger stays. */
#include "material/closures.glsl"

/* `shape` is a strand's direction and radius, in object space. On a mesh, hair runs along the object's Z axis. */
Fibre fibre_at(ShadingPoint point, vec4 shape, vec3 tangent)
{
  Fibre fibre = no_fibre();
  vec3 on_mesh = lobe_frame(point.normal, -object.world_from_object[2])[0];
  fibre.tangent = normalize_or(tangent, normalize_or(object.world_from_object * shape.xyz, on_mesh));
  fibre.radius = length(object.world_from_object * vec3(shape.w / sqrt(3.0)));
  return fibre;
}

Fibre merged(Fibre a, Fibre b)
{
  float share = share_of(fibre_color(b), fibre_color(a));
  bool is_principled = a.kind == FIBRE_PRINCIPLED;
  vec2 shares = is_principled ? vec2(share_of(b.reflection, a.reflection)) : vec2(share_of(b.reflection, a.reflection), share_of(b.transmission, a.transmission));
  return make_Fibre(a.kind, mix_normals(a.tangent, b.tangent, share), a.radius, a.reflection + b.reflection,
                    is_principled ? mix(a.transmission, b.transmission, shares.x) : a.transmission + b.transmission, mix(a.roughness, b.roughness, shares),
                    mix(a.radial_roughness, b.radial_roughness, shares), mix(a.tilt, b.tilt, shares), mix(a.ior, b.ior, share), 0.0, 0.0);
}

/* The weaker of two kinds is left as a diffuse colour. */
void add_fibre(inout Surface surface, Fibre fibre)
{
  vec3 before = fibre_color(surface.fibre), added = fibre_color(fibre);
  add_diffuse(surface, added, 0.0, surface.smooth_normal);
  if (surface.fibre.kind == fibre.kind) {
    surface.fibre = merged(surface.fibre, fibre);
    surface.diffuse = max(surface.diffuse + fibre_color(surface.fibre) - before - added, 0.0);
  }
  else if (mean_of(added) > mean_of(before)) {
    surface.fibre = fibre;
  }
}

void add_hair(inout Surface surface, Fibre fibre, vec3 color, float offset, float along, float around, float transmits)
{
  fibre.kind = FIBRE_TWO_LOBES;
  fibre.reflection = max(color, 0.0) * (1.0 - transmits);
  fibre.transmission = max(color, 0.0) * transmits;
  fibre.roughness = vec2(clamp01(along));
  fibre.radial_roughness = vec2(clamp01(around));
  fibre.tilt = vec2(offset);
  add_fibre(surface, fibre);
}

/* What gives dense hair this colour. Chiang et al. 2016, equation 9. */
vec3 absorption_of_color(vec3 color, float radial_roughness)
{
  float x = radial_roughness;
  vec3 root = log(clamp(color, 1e-12, 1.0)) / (5.969 + x * (-0.215 + x * (2.532 + x * (-10.73 + x * (5.574 + x * 0.245)))));
  return root * root;
}

/* Of eumelanin and pheomelanin, with Blender's constants. */
vec3 absorption_of_melanin(float melanin, float redness)
{
  return -log(max(1.0 - melanin, 1e-4)) * mix(vec3(0.506, 0.841, 1.653), vec3(0.343, 0.733, 1.924), redness);
}

void add_principled_hair(inout Surface surface, Fibre fibre, vec3 lobes, vec3 absorption, float roughness, float radial_roughness, float coat, float ior, float offset)
{
  fibre.kind = FIBRE_PRINCIPLED;
  fibre.reflection = max(lobes, 0.0);
  fibre.transmission = max(absorption, 0.0);
  fibre.roughness = clamp01(roughness) * vec2(1.0 - clamp01(coat), 1.0);
  fibre.radial_roughness = vec2(clamp01(radial_roughness));
  fibre.tilt = vec2(offset);
  fibre.ior = max(ior, 1.001);
  add_fibre(surface, fibre);
}

/* Huang et al. 2022, "A Microfacet-based Hair Scattering Model", as the nearest of Chiang's fibres. Its facets spread the
 * light wider, and make the way through the fibre longer. */
void add_huang_hair(inout Surface surface, Fibre fibre, vec3 lobes, vec3 absorption, float roughness, float ior, float offset)
{
  float alpha = clamp(roughness, 1e-3, 1.0);
  add_principled_hair(surface, fibre, lobes, absorption * (1.0 + 0.8 * min(alpha, 0.3)), pow(alpha, 0.75), sqrt(alpha), 0.0, ior, offset);
}
