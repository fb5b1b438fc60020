/* For each surfel: the weights of the eight probes around it, of which only those that it sees count. */
#include "probes/places.glsl"
#include "voxels/surfels.glsl"

void main()
{
  Surfel surfel = load_surfel(min(invocation(), max(params.surfels - 1, 0)));
  ProbeGrid grid = load_grid(probes.grids - voxels.count + surfel.level);
  vec3 origin = above_surfel(surfel), within;
  ivec3 first = first_corner(grid, origin + surfel.normal * (0.15 * min_of(spacing_of(grid))), within);
  vec4 near = vec4(0.0), far = vec4(0.0);
  int i = 0;
  do {
    vec4 probe = probe_position(grid, first + corner_offset(i));
    vec3 toward = probe.xyz - origin;
    /* One that is beside or behind the surfel is a last resort, and must not be seen through it. */
    bool is_in_front = dot(probe.xyz - surfel.position, surfel.normal) > 0.0;
    VoxelHit hit = trace_voxels(origin, is_in_front ? surfel.normal : vec3(0.0), normalize_or(toward, surfel.normal), length(toward) * probe.w, 0u);
    float share = hit.surfel < 0 ? (trilinear_weight(within, i) + 1e-3) * probe.w * (is_in_front ? 1.0 : 1e-6) : 0.0;
    vec4 weight = vec4(equal(ivec4(i & 3), ivec4(0, 1, 2, 3))) * share;
    near += i < 4 ? weight : vec4(0.0);
    far += i < 4 ? vec4(0.0) : weight;
  } while (++i < params.corners);
  vec4 both = max(near, far);
  float scale = 1.0 / max(max(max_of(both.xy), max_of(both.zw)), 1e-12);
  int axis = dominant_axis(surfel.normal), face = 2 * axis + int(to_axis(surfel.normal, axis).z < 0.0);
  int strides = grid.size.x << 3 | (grid.size.x * grid.size.y) << 11;
  out_link = uvec4(pack_unorm4x8(near * scale), pack_unorm4x8(far * scale), probe_index(grid, first), face | strides);
}
