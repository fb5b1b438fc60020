/* Marks the patch that a fragment belongs to, or offers the fragment to it: see render/gi/voxelization.py. The view looks
 * down mesh_axis, with 4 x 4 pixels for a cell. */
#include "gi/flags.glsl"
#include "lib/ggx_albedo.glsl"
#include "material/mesh.glsl"
#include "voxels/fragments.glsl"

const float DIMMEST_EMISSION = 1e-4, BRIGHTEST_EMISSION = 4000.0; /* Their light must fit half floats. */
const float FAINTEST_TINT = 0.88; /* Clear glass needs no patches. */

uvec4 pack_fragment(Surface surface, float opacity, uint shape)
{
  /* Glossy light is passed on too, as if it were diffuse. */
  vec3 albedo = finite(surface.diffuse + glossy_albedo(surface, surface.normal) + surface.translucency) / opacity;
  float translucency = mean_of(surface.translucency) / max(mean_of(albedo) * opacity, 1e-6);
  vec3 emission = clamp(finite(surface.emission) / opacity, 0.0, BRIGHTEST_EMISSION);
  uint hidden = (object.flags & INSTANCE_SEEN_BY_GLOSSY) == 0 ? FRAGMENT_UNREFLECTED : 0u;
  uint radiance = max_of(emission) > DIMMEST_EMISSION ? pack_rgbe(emission) : 0u;
  return uvec4(shape | hidden, radiance, pack_albedo(vec4(albedo, translucency)), uint(object.light_sets));
}

void main()
{
  ShadingPoint point = mesh_point();
  point.incoming = from_axis(vec3(0.0, 0.0, 1.0), mesh_axis);
  point.true_normal *= dot(point.true_normal, point.incoming) < 0.0 ? -1.0 : 1.0;
  Surface surface = mesh_surface(point);
  unused = vec4(0.0);
  ClipmapLevel level = load_level(0);
  vec3 normal = to_axis(point.true_normal, mesh_axis), size = to_axis(vec3(level.size), mesh_axis);
  vec3 at = vec3(gl_FragCoord.xy / 4.0, to_axis(mesh_position, mesh_axis).z / level.cell + 0.5 * size.z);
  ivec3 cell = ivec3(from_axis(floor(at), mesh_axis));

  /* Light passes glass, and a share of the cells of what is partly clear. */
  vec3 passed = surface.transparency + surface.refraction, tint = passed / max(max_of(passed), 1e-6);
  float opacity = 1.0 - max_of(passed);
  float dither = fract(dot(vec3((cell + params.first) & 1023), vec3(0.8191725, 0.6710436, 0.5497005)));
  bool is_solid = opacity >= mix(0.1, 0.9, dither);
#if TINTING || REFRACTION
  /* What only absorbs does so evenly, in all of its cells. */
  bool is_filter = opacity < 0.95 && max_of(surface.diffuse + surface.translucency + surface.emission) < 0.02;
  is_solid = is_solid && !is_filter;
  tint = is_filter ? passed : tint;
#endif
  if (normal.z < 0.995 * max_of(abs(normal.xy)) || (!is_solid && min_of(tint) > FAINTEST_TINT) || !has_cell(level, cell)) {
    return;
  }
  ivec2 entry = table_texel(3 * cell_index(level, cell) + mesh_axis), pixel = ivec2(gl_FragCoord.xy) & 3;
  if (params.is_marking != 0) {
    imageStore(cells, entry, uvec4(1u));
    return;
  }
  int index = int(imageLoad(cells, entry).r) - 1, side = int(point.is_backfacing);
  if (index < params.first_patch || index >= params.end_patch) {
    return;
  }
  ivec2 texel = fragment_texel(index, side, pixel.x + 4 * pixel.y);
  uvec4 offered = pack_fragment(surface, opacity, pack_shape(fract(at.z), -normal.xy / normal.z, side));
  offered = is_solid ? offered : uvec4(offered.x & ~FRAGMENT_SOLID, 0u, pack_albedo(vec4(tint, 0.0)), 0u);
  if (outranks(offered, imageLoad(fragments, texel))) {
    imageStore(fragments, texel, offered);
    imageStore(has_changed, ivec2(0), uvec4(1u));
  }
}
