/* A baked material: one specular lobe, and no normals.
 *
 *   baked_surfaces      diffuse colour; head-on reflectance; roughness, Fresnel curve, grazing reflectance, index; emission
 *   baked_transmission  transparency; refraction; transparency for shadows; translucency
 *   baked_fibres        hair, in object space */
#include "gbuffer/layout.glsl"
#include "lib/ggx_albedo.glsl"

/* What a dielectric's reflection leaves for the layers under it, which depends on the view. */
float under_reflection(Lobe lobe, float cosine)
{
  vec4 albedos = ggx_albedos(cosine, lobe.roughness, lobe.curve);
  return lobe.curve > 0.0 ? max(1.0 - mean_of(lobe.f0) * albedos.x - mean_of(lobe.edge) * albedos.y, 0.05) : 1.0;
}

/* The same for glass, whose colour tints its reflection but takes nothing from the rest. */
float under_glass(Lobe lobe, float cosine)
{
  lobe.f0 = vec3(square(lobe.curve));
  lobe.edge = 1.0 - lobe.f0;
  return under_reflection(lobe, cosine);
}

/* The index is stored by its logarithm, so that 1 is exact. */
uvec4 pack_baked(Surface surface)
{
  uint ior = uint(clamp(log2(surface.ior) * 256.0 + 512.5, 0.0, 1023.0));
  uint details = pack_finish(surface.specular) | pack_field(mean_of(surface.specular.edge), 14, 8) | ior << 22u;
  return uvec4(pack_color(surface.diffuse), pack_color(surface.specular.f0), details, pack_rgbe(surface.emission));
}

void unpack_baked(uvec4 bits, inout Surface surface)
{
  surface.diffuse = unpack_color(bits.x);
  surface.specular = unpack_lobe(bits.yyy, bits.z);
  surface.specular.edge = vec3(unpack_field(bits.z, 14, 8));
  surface.specular.normal = surface.normal;
  surface.refraction_roughness = surface.specular.roughness;
  surface.ior = bits.z >> 22u == 512u ? 1.0 : exp2(float(bits.z >> 22u) / 256.0 - 2.0);
  surface.emission = unpack_rgbe(bits.w);
}
