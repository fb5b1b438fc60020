/* The block `probes` (render/gi/probes.py): grids, the finest first, whose probes are numbered one grid after
 * another; and the directions in which each probe looks. Positions are as in lib/view.glsl. */
#include "lib/table.glsl"
#include "lib/math.glsl"

struct ProbeGrid {
  vec3 low;
  mat3 steps; /* From a probe to its neighbours, at right angles. */
  ivec3 size;
  int first;
  float reach; /* If it follows the camera: how far from it the grid is sure to go. */
};

ProbeGrid load_grid(int index)
{
  vec4 low = probes.lows[index], size = probes.sizes[index];
  mat3 steps = mat3(probes.steps[3 * index].xyz, probes.steps[3 * index + 1].xyz, probes.steps[3 * index + 2].xyz);
  return make_ProbeGrid(low.xyz + (probes.anchor - view.origin), steps, ivec3(size.xyz), int(size.w), low.w);
}

vec3 spacing_of(ProbeGrid grid) { return vec3(length(grid.steps[0]), length(grid.steps[1]), length(grid.steps[2])); }

vec3 in_grid(ProbeGrid grid, vec3 position)
{
  vec3 spacing = spacing_of(grid);
  return (position - grid.low) * grid.steps / (spacing * spacing);
}

int probe_index(ProbeGrid grid, ivec3 at) { return grid.first + at.x + grid.size.x * (at.y + grid.size.y * at.z); }

ProbeGrid grid_of_probe(int index)
{
  int found = 0;
  for (int i = 1; i < probes.grids; i++) {
    found += int(float(index) >= probes.sizes[i].w);
  }
  return load_grid(found);
}

/* Before it was moved out of the way. */
vec3 probe_home(ProbeGrid grid, int index)
{
  float row = floor((float(index - grid.first) + 0.5) / float(grid.size.x)), slice = floor((row + 0.5) / float(grid.size.y));
  return grid.low + grid.steps * vec3(float(index - grid.first) - row * float(grid.size.x), row - slice * float(grid.size.y), slice);
}

/* The eight probes around a point, and its place between them. */
ivec3 first_corner(ProbeGrid grid, vec3 position, out vec3 within)
{
  vec3 at = in_grid(grid, position), corner = clamp(floor(at), vec3(0.0), vec3(grid.size - 2));
  within = clamp01(at - corner);
  return ivec3(corner);
}

ivec3 corner_offset(int corner) { return ivec3(corner, corner >> 1, corner >> 2) & 1; }

float trilinear_weight(vec3 within, int corner)
{
  vec3 weights = mix(1.0 - within, within, vec3(corner_offset(corner)));
  return weights.x * weights.y * weights.z;
}

/* A probe's rays are the texels of a square, each with the same solid angle. Clarberg 2008, "Fast Equal-Area Mapping
 * of the (Hemi)Sphere using SIMD". It is turned, so that no ray runs along a wall or a floor. */
const mat3 RAY_AXES = mat3(0.9362934, 0.2896295, -0.1986693, -0.2750958, 0.9564251, 0.0978434, 0.2183507, -0.0369570, 0.9751703);

int probe_rays() { return probes.rays_across * probes.rays_across; }

vec3 probe_direction(int ray)
{
  float across = float(probes.rays_across), row = floor((float(ray) + 0.5) / across);
  vec2 at = (vec2(float(ray) - row * across, row) + 0.5) / across * 2.0 - 1.0;
  float height = 1.0 - abs(at.x) - abs(at.y), radius = 1.0 - abs(height);
  vec2 heading = sign(at) * unit_circle(PI / 4.0 * ((abs(at.y) - abs(at.x)) / max(radius, 1e-6) + 1.0));
  return RAY_AXES * vec3(heading * radius * sqrt(max(2.0 - radius * radius, 0.0)), (height < 0.0 ? -1.0 : 1.0) * (1.0 - radius * radius));
}

/* The inverse, in texels. */
vec2 probe_texel(vec3 world_direction)
{
  vec3 direction = world_direction * RAY_AXES;
  float radius = sqrt(max(1.0 - abs(direction.z), 0.0)), y = radius * atan(abs(direction.y), abs(direction.x) + 1e-12) * (2.0 / PI);
  vec2 at = direction.z < 0.0 ? 1.0 - vec2(y, radius - y) : vec2(radius - y, y);
  return (at * (step(0.0, direction.xy) * 2.0 - 1.0) * 0.5 + 0.5) * float(probes.rays_across);
}
