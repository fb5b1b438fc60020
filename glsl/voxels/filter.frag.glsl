/* Fills one mip of one level of the filtered voxels: from the surfels, or from the mip before.
 * Crassin et al. 2011, "Interactive Indirect Illumination Using Voxel Cone Tracing". */
#include "voxels/filtered.glsl"
#include "voxels/trace.glsl"

void main()
{
  unused = vec4(0.0);
  ClipmapLevel level = load_level(params.level), coarse = level;
  coarse.size = mip_size(level, params.mip);
  ivec3 cell = cell_of(coarse, level.first + invocation());
  vec4 seen[6] = vec4[6](vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
#if FROM_SURFELS
  for (int own_axis = 0; own_axis < 3; own_axis++) {
    int index = patch_at(level, cell, own_axis);
    uvec4 stored = load_patch(index);
    /* The patch's area along each axis, signed as its upper side's normal. */
    vec3 areas = index < 0 ? vec3(0.0) : from_axis(vec3(-unpack_plane(stored.x).xy, 1.0), own_axis) * mask_area(stored.z);
    vec4 upper = vec4(texelFetch(surfel_radiance, table_texel(max(2 * index, 0)), 0).rgb, 1.0);
    vec4 lower = vec4(texelFetch(surfel_radiance, table_texel(max(2 * index + 1, 0)), 0).rgb, 1.0);
    for (int axis = 0; axis < 3; axis++) {
      /* Across the other axes, a cone that heads for a slanted wall may be leaving it. It must not see its inside then. */
      vec4 above = axis != own_axis && is_back(stored, 0) ? vec4(0.0) : upper, below = axis != own_axis && is_back(stored, 1) ? vec4(0.0) : lower;
      seen[2 * axis] += abs(areas[axis]) * (areas[axis] > 0.0 ? below : above);
      seen[2 * axis + 1] += abs(areas[axis]) * (areas[axis] > 0.0 ? above : below);
    }
  }
#else
  ivec3 size = mip_size(level, params.mip - 1);
  for (int direction = 0; direction < 6; direction++) {
    ivec3 corner = mip_corner(level, params.mip - 1, direction);
    for (int i = 0; i < 4; i++) {
      ivec3 front = 2 * cell + ivec3(from_axis(vec3(i & 1, i >> 1, direction & 1), direction >> 1));
      ivec3 back = 2 * cell + ivec3(from_axis(vec3(i & 1, i >> 1, 1 - (direction & 1)), direction >> 1));
      vec4 first = all(lessThan(front, size)) ? imageLoad(filtered, corner + front) : vec4(0.0);
      vec4 second = all(lessThan(back, size)) ? imageLoad(filtered, corner + back) : vec4(0.0);
      /* Coverage adds up: the two parts of a slanted wall lie beside each other, not behind each other. */
      seen[direction] += 0.25 * (first + second * clamp01((1.0 - first.a) / max(second.a, 1e-4)));
    }
  }
#endif
  if (cell.z < coarse.size.z) {
    for (int direction = 0; direction < 6; direction++) {
      imageStore(filtered, mip_corner(level, params.mip, direction) + cell, seen[direction] / max(seen[direction].a, 1.0));
    }
  }
}
