/* Interpolates the probes around a point, without looking through walls. */
#include "gi/loops.glsl"
#include "probes/places.glsl"

/* Whether a point, `offset` spacings from a probe, is in front of what the probe sees around it. */
float probe_sees(int index, vec3 offset)
{
  int across = probes.rays_across;
  ivec2 corner = ivec2(floor(probe_texel(normalize_or(offset, vec3(0.0, 0.0, 1.0))) - 0.5));
  float lowest = 1.0;
  for (int i = 0; i < 4; i++) {
    ivec2 at = corner + ivec2(i & 1, i >> 1), inside = clamp(at, 0, across - 1);
    /* Beyond an edge of the square lies that edge, mirrored. */
    at = ivec2(at.y != inside.y ? across - 1 - inside.x : inside.x, at.x != inside.x ? across - 1 - inside.y : inside.y);
    vec4 plane = texelFetch(probe_depths, table_texel(index * probe_rays() + at.x + across * at.y), 0);
    lowest = min(lowest, dot(plane.xyz, offset) + plane.w);
  }
  return smoothstep(-0.04, 0.01, lowest);
}

/* Adds `share` of the light that one grid has at a point. */
void add_grid(ProbeGrid grid, vec3 position, vec3 plane, float share, inout vec4 harmonics[9])
{
  float spacing = min_of(spacing_of(grid)), total = 1e-7;
  vec3 within, lifted = position + plane * (0.08 * spacing);
  ivec3 first = first_corner(grid, position + plane * (0.2 * spacing), within);
  vec4 sums[9];
  for (int i = 0; i < 9; i++) {
    sums[i] = vec4(0.0);
  }
  int corner = 0;
  do {
    int index = probe_index(grid, first + corner_offset(corner));
    vec4 probe = probe_position(grid, first + corner_offset(corner));
    vec3 offset = (lifted - probe.xyz) / spacing;
    float weight = (trilinear_weight(within, corner) + 1e-3) * probe.w * probe_sees(index, offset);
    weight *= all(equal(plane, vec3(0.0))) ? 1.0 : smoothstep(-0.1, 0.02, -dot(offset, plane));
    for (int i = 0; i < 9; i++) {
      sums[i] += texelFetch(probe_harmonics, table_texel(9 * index + i), 0) * weight;
    }
    total += weight;
  } while (++corner < probes.corners);
  for (int i = 0; i < 9; i++) {
    harmonics[i] += sums[i] * (share / total);
  }
}

/* Each grid fades into the next one beyond its border, or toward the border that the camera takes along. */
float share_of_grid(int index, vec3 position)
{
  ProbeGrid grid = load_grid(index);
  vec3 at = in_grid(grid, position);
  float depth = min_of(min(at, vec3(grid.size - 1) - at));
  float share = clamp01(index == probes.grids - 1 ? 1.0 + depth / 8.0 : 2.0 + 2.0 * depth);
  return share * (grid.reach > 0.0 ? clamp01(4.0 - 4.0 * max_of(abs(position)) / grid.reach) : 1.0);
}

/* Adds the light at a point to `harmonics`, as probes/project.frag.glsl stores it. `plane` is the normal of the surface that
 * the point is on; zero in the air. Returns the share of it that is left to the open sky, far from everything: all
 * of it unless it `matters`. */
float add_probes(vec3 position, vec3 plane, bool matters, inout vec4 harmonics[9])
{
  float left = 1.0;
  int i = matters ? 0 : probes.grids;
  for (int turn = 0; turn < probes.grids && i < probes.grids; turn++) {
    float share = 0.0;
    while (i < probes.grids) {
      share = share_of_grid(i++, position);
      BREAK_IF(share > 0.0);
    }
    add_grid(load_grid(i - 1), position, plane, left * share, harmonics);
    left *= 1.0 - share;
    BREAK_IF(left <= 0.0 || i >= probes.grids);
  }
  return left;
}
