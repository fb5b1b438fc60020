/* Adds each fragment to the sums of its cell. The view looks down params.axis, with 4 x 4 pixels for a cell. */
#include "gi/flags.glsl"
#include "lib/ggx_albedo.glsl"
#include "material/mesh.glsl"
#include "voxels/sums.glsl"

uint two_bytes(vec2 values)
{
  uvec2 bytes = uvec2(clamp01(values) * 255.0 + 0.5);
  return bytes.x | bytes.y << 16u;
}

void main()
{
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  unused = vec4(0.0);
  ClipmapLevel level = load_level(0);
  vec3 normal = to_axis(point.true_normal, params.axis), size = to_axis(vec3(level.size), params.axis);
  vec3 at = vec3(gl_FragCoord.xy / 4.0, to_axis(mesh_position, params.axis).z / level.cell + 0.5 * size.z);
  ivec3 cell = ivec3(from_axis(floor(at), params.axis));

  /* Light passes glass, and a share of the cells of what is partly clear. */
  float opacity = 1.0 - mean_of(surface.transparency + surface.refraction);
  float dither = fract(dot(vec3((cell + params.first) & 1023), vec3(0.8191725, 0.6710436, 0.5497005)));
  if (normal.z < 0.995 * max_of(abs(normal.xy)) || opacity < mix(0.1, 0.9, dither) || !has_cell(level, cell)) {
    return;
  }
  int index = cell_index(level, cell), side = int(point.is_backfacing);
  ivec2 corner = ivec2(gl_FragCoord.xy) & 3;
  uint hidden = (object.flags & INSTANCE_SEEN_BY_GLOSSY) == 0 ? PATCH_UNREFLECTED : 0u;
  imageAtomicOr(sums, sum_texel(index, side, SUM_MASK), 0x63u << uint(corner.x + 5 * corner.y) | hidden);
  if (imageAtomicAdd(sums, sum_texel(index, side, SUM_COUNT), 1u) >= MAX_FRAGMENTS) {
    return;
  }
  /* Glossy light is passed on too, as if it were diffuse. */
  vec3 albedo = finite(surface.diffuse + glossy_albedo(surface, surface.normal) + surface.translucency) / opacity;
  float translucency = mean_of(surface.translucency) / max(mean_of(albedo) * opacity, 1e-6);
  vec2 slopes = -normal.xy / normal.z;
  float height = height_over(vec3(slopes, 0.0), fract(at) - 0.5);
  imageAtomicAdd(sums, sum_texel(index, side, SUM_RED_GREEN), two_bytes(albedo.rg));
  imageAtomicAdd(sums, sum_texel(index, side, SUM_BLUE_TRANSLUCENCY), two_bytes(vec2(albedo.b, translucency)));
  imageAtomicAdd(sums, sum_texel(index, side, SUM_SLOPES), two_bytes((slopes * 120.0 + 128.0) / 255.0));
  imageAtomicAdd(sums, sum_texel(index, side, SUM_HEIGHT), uint((height + 2.0) * 4096.0));
  if (max_of(surface.emission) > 0.0) {
    uvec3 emission = uvec3(clamp(finite(surface.emission) / opacity, 0.0, BRIGHTEST_EMISSION) * EMISSION_STEPS + 0.5);
    imageAtomicAdd(sums, sum_texel(index, side, SUM_EMISSION), emission.r);
    imageAtomicAdd(sums, sum_texel(index, side, SUM_EMISSION + 1), emission.g);
    imageAtomicAdd(sums, sum_texel(index, side, SUM_EMISSION + 2), emission.b);
  }
  if (object.light_sets != 0) {
    imageAtomicOr(sums, sum_texel(index, side, SUM_LIGHT_SETS), uint(object.light_sets));
  }
}
