/* The G-buffer's layout: packing and unpacking, side by side. docs/architecture.md has it as a table.
 * Where the depth is BACKGROUND_DEPTH, the other targets hold nothing meaningful. */
#include "lib/brdf.glsl"
#include "lib/packing.glsl"
#if HAIR
#  include "hair/layout.glsl"
#endif

#define HOLDS_FIBRE 7 /* In place of the shading model: `gloss` holds a fibre. */

uint pack_finish(Lobe lobe)
{
  return pack_field(lobe.roughness, 0, 8) | pack_field(lobe.curve > 0.0 ? max(sqrt(lobe.curve), 0.02) : 0.0, 8, 6);
}

Lobe unpack_lobe(uvec3 bits, uint finish)
{
  float curve = min(square(unpack_field(finish, 8, 6)), 0.99);
  return make_Lobe(unpack_color(bits.x), unpack_color(bits.y), unpack_normal(bits.z), unpack_field(finish, 0, 8), curve);
}

uvec3 pack_lobe(Lobe lobe) { return uvec3(pack_color(lobe.f0), pack_color(lobe.edge), pack_normal(lobe.normal)); }

uvec4 pack_geometry(Surface surface, int material_index)
{
#if HAIR
  surface.model = surface.fibre.kind != FIBRE_NONE ? HOLDS_FIBRE : surface.model;
#endif
  uint details = pack_finish(surface.specular) | uint(surface.model) << 14u | uint(material_index) << 17u;
  return uvec4(pack_normal(surface.normal), pack_normal(surface.true_normal), pack_normal(surface.smooth_normal), details);
}

int material_index_of(uvec4 geometry) { return int(geometry.w >> 17u); }

uvec4 pack_colors(Surface surface) { return uvec4(pack_color(surface.diffuse), pack_lobe(surface.specular)); }

Surface unpack_surface(uvec4 geometry, uvec4 colors)
{
  Surface surface = blank_surface(unpack_normal(geometry.y), unpack_normal(geometry.x));
  surface.smooth_normal = unpack_normal(geometry.z);
  surface.model = int((geometry.w >> 14u) & 7u);
  surface.diffuse = unpack_color(colors.x);
  surface.specular = unpack_lobe(colors.yzw, geometry.w);
  return surface;
}

/* The tangent is an angle from a fixed axis, which must not depend on rounding in the stored normal. */
uvec4 pack_gloss(Surface surface)
{
#if HAIR
  if (surface.fibre.kind != FIBRE_NONE) {
    return pack_fibre(surface.fibre);
  }
#endif
  vec3 local = surface.tangent * basis_around(unpack_normal(pack_normal(surface.specular.normal)));
  float half_turns = fract(atan(local.y, local.x + 1e-12) / PI);
#if MEASURED
  if (surface.model == MODEL_MEASURED) {
    return uvec4(pack_lobe(surface.second), pack_finish(surface.second) | pack_field(surface.measured_share, 14, 8) | uint(surface.measured_table) << 22u);
  }
#endif
  uint details = pack_finish(surface.second) | pack_field(sqrt(1.0 - surface.anisotropy), 14, 8);
  return uvec4(pack_lobe(surface.second), details | pack_field(half_turns, 22, 10));
}

void unpack_gloss(uvec4 bits, inout Surface surface)
{
#if HAIR
  if (surface.model == HOLDS_FIBRE) {
    surface.model = MODEL_GGX;
    surface.fibre = unpack_fibre(bits);
    return;
  }
#endif
  surface.second = unpack_lobe(bits.xyz, bits.w);
#if MEASURED
  if (surface.model == MODEL_MEASURED) {
    surface.measured_share = unpack_field(bits.w, 14, 8);
    surface.measured_table = int(bits.w >> 22u);
    return;
  }
#endif
  surface.anisotropy = 1.0 - square(max(unpack_field(bits.w, 14, 8), 0.01));
  surface.tangent = basis_around(surface.specular.normal) * vec3(unit_circle(PI * unpack_field(bits.w, 22, 10)), 0.0);
}

uvec4 pack_scatter(Surface surface)
{
  Interior interior = surface.interior;
  uint size = floatBitsToUint(1.01 * max(max_of(interior.radius), 1e-12)) & 0xffff0000u; /* The upper half of a float. */
  return uvec4(pack_color_with(surface.sheen, surface.sheen_roughness),
               pack_color_with(surface.translucency, surface.diffuse_roughness),
               pack_color_with(interior.radius / uintBitsToFloat(size) * 4.0, surface.subsurface),
               size | pack_field(interior.albedo, 0, 9) | pack_field(interior.roughness, 9, 5) | uint(interior.method) << 14u);
}

void unpack_scatter(uvec4 bits, inout Surface surface)
{
  vec4 sheen = unpack_color_with(bits.x), translucency = unpack_color_with(bits.y), subsurface = unpack_color_with(bits.z);
  surface.sheen = sheen.rgb;
  surface.sheen_roughness = sheen.a;
  surface.translucency = translucency.rgb;
  surface.diffuse_roughness = translucency.a;
  surface.interior = make_Interior(subsurface.rgb * 0.25 * uintBitsToFloat(bits.w & 0xffff0000u), unpack_field(bits.w, 0, 9), unpack_field(bits.w, 9, 5), int(bits.w >> 14u & 3u));
  surface.subsurface = subsurface.a;
}

/* For surfaces that light passes through, which have G-buffers of their own. */
uvec4 pack_transmission(Surface surface, bool is_backfacing)
{
  uint eta = floatBitsToUint(is_backfacing ? 1.0 / surface.ior : surface.ior) & ~255u;
  return uvec4(pack_color(surface.transparency), pack_color(surface.refraction), eta | pack_field(surface.refraction_roughness, 0, 8),
               pack_normal(surface.refraction_normal));
}

/* `ior` becomes that of the far side over that of the near one. */
void unpack_transmission(uvec4 bits, inout Surface surface)
{
  surface.transparency = unpack_color(bits.x);
  surface.refraction = unpack_color(bits.y);
  surface.ior = uintBitsToFloat(bits.z & ~255u);
  surface.refraction_roughness = unpack_field(bits.z, 0, 8);
  surface.refraction_normal = unpack_normal(bits.w);
}
