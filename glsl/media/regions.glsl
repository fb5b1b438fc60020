/* The block `attenuation` (render/media/regions.py): boxes around the volumes, each with a grid. The grids have one
 * size, and are stacked along Z in their textures. */
#include "lib/view.glsl"

/* A ray in a region's box, which runs from 0 to 1. Distances stay in metres. */
struct RegionRay {
  int region;
  vec3 start;
  vec3 heading;
  float enters;
  float span;
};

mat3 region_axes(int region)
{
  return mat3(attenuation.regions[4 * region].xyz, attenuation.regions[4 * region + 1].xyz, attenuation.regions[4 * region + 2].xyz);
}

vec3 region_corner(int region) { return attenuation.regions[4 * region + 3].xyz - view.origin; }
int region_steps(int region) { return min(int(attenuation.regions[4 * region + 3].w), 64); }
vec3 in_region(int region, vec3 position) { return (position - region_corner(region)) * region_axes(region); }

vec3 position_in_region(int region, vec3 at)
{
  mat3 axes = region_axes(region);
  return region_corner(region) + axes * (at / vec3(length_squared(axes[0]), length_squared(axes[1]), length_squared(axes[2])));
}

RegionRay region_ray(int region, vec3 position, vec3 direction, float reach)
{
  vec3 start = in_region(region, position), heading = direction * region_axes(region);
  heading = mix(heading, vec3(1e-15), lessThan(abs(heading), vec3(1e-15)));
  vec3 to_low = -start / heading, to_high = (1.0 - start) / heading;
  float enters = max(max_of(min(to_low, to_high)), 0.0);
  return make_RegionRay(region, start, heading, enters, max(min(min_of(max(to_low, to_high)), reach) - enters, 0.0));
}

/* Where step `index` ends. From within a volume the first steps are short: what is near matters most. */
float step_end(RegionRay ray, int index, int steps)
{
  float share = float(index + 1) / float(steps);
  return ray.enters + ray.span * share * (ray.enters > 0.0 ? 1.0 : mix(share, 1.0, 0.15));
}

vec4 region_texel(sampler3D grid, int region, vec3 at)
{
  float margin = 0.5 * float(attenuation.count) / float(textureSize(grid, 0).z);
  return textureLod(grid, vec3(at.xy, (float(region) + clamp(at.z, margin, 1.0 - margin)) / float(attenuation.count)), 0.0);
}

/* For a compute shader over a stack of grids of `size`: the cell's region, and where `within` the cell is in it. */
int region_of_cell(ivec3 cell, ivec3 size) { return cell.z / (size.z / attenuation.count); }

vec3 cell_in_region(ivec3 cell, ivec3 size, vec3 within)
{
  int layers = size.z / attenuation.count;
  return (vec3(ivec3(cell.xy, cell.z % layers)) + within) / vec3(ivec3(size.xy, layers));
}
