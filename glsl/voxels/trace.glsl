/* Rays through the voxels, bound with Voxels.bindings and `view`. Positions are as in lib/view.glsl. */
#include "gi/loops.glsl"
#include "voxels/patches.glsl"

struct VoxelHit {
  int surfel; /* Or -1. */
  float distance;
  vec3 normal;
  bool is_back; /* Of a triangle: inside a solid, if the mesh is one. */
  uint place;
};

vec3 ray_tint = vec3(1.0); /* What the last ray passed through has left of its light. */
int skipped_levels = 0; /* A bit for each that rays and lookups leave to the coarser ones. */

/* For a surfel, whose light must not change when a finer level follows the camera over it. */
void skip_following_levels(int finer_than)
{
  for (int i = 0; i < finer_than && i < voxels.count; i++) {
    skipped_levels |= int(voxels.reaches[i].x > 0.0) << i;
  }
}

/* For a point in the camera's view. A level that follows the camera moves in steps, so it fades out, by `dither`,
 * within the distance that it is sure to cover. */
void fade_following_levels(vec3 position, float dither)
{
  for (int i = 0; i < voxels.count; i++) {
    float reach = voxels.reaches[i].x;
    skipped_levels |= int(reach > 0.0 && max_of(abs(position)) > reach * mix(0.65, 1.0, dither)) << i;
  }
}

vec3 from_anchor(vec3 position) { return position + (view.origin - voxels.anchor); }
vec3 in_cells(ClipmapLevel level, vec3 position) { return (from_anchor(position) - level.low) / level.cell; }

int patch_at(ClipmapLevel level, ivec3 cell, int axis)
{
  bool is_inside = has_cell(level, cell);
  int found = int(texelFetch(voxel_cells, table_texel(is_inside ? 3 * cell_index(level, cell) + axis : 0), 0).r);
  return is_inside ? found - 1 : -1;
}

uvec4 load_patch(int index) { return texelFetch(voxel_planes, table_texel(max(index, 0)), 0); }

/* The finest level that holds a point. */
ClipmapLevel level_at(vec3 position)
{
  int found = voxels.count - 1;
  for (int i = found - 1; i >= 0; i--) {
    ClipmapLevel level = load_level(i);
    found = (skipped_levels >> i & 1) == 0 && has_cell(level, ivec3(floor(in_cells(level, position)))) ? i : found;
  }
  return load_level(found);
}

/* A ray in the units of one level. Its origin is where it enters, so that distances along it keep their precision. */
struct CellRay {
  vec3 origin;
  float travelled; /* Before `origin`. */
  vec3 direction;
  vec3 leaving; /* The normal of the surface that it starts on, or zero. */
  uint ignored; /* Patches with any of these flags let it pass. */
};

void hit_patch(ClipmapLevel level, ivec3 cell, int axis, CellRay ray, inout VoxelHit hit)
{
  int index = int(texelFetch(voxel_cells, table_texel(3 * cell_index(level, cell) + axis), 0).r) - 1;
  uvec4 stored = load_patch(index);
  vec3 origin = to_axis(ray.origin - vec3(cell) - 0.5, axis), direction = to_axis(ray.direction, axis);
  vec3 upper = unpack_plane(stored.x);
  int side = int(direction.z > dot(upper.xy, direction.xy));
  vec3 plane = side == 0 ? upper : unpack_plane(stored.y), normal = plane_normal(plane, axis, side);
  float distance_to = height_over(plane, origin) / (dot(plane.xy, direction.xy) - direction.z);
  vec3 point = origin + direction * distance_to;
  /* A patch is the mean of what its cell holds, so a ray may start under its own surface. */
  bool is_own = dot(normal, ray.leaving) < -0.35 && (ray.travelled + distance_to) * dot(ray.direction, ray.leaving) < 0.65;
  /* Planes reach a little beyond their cells, which closes the cracks between them. */
  bool is_within = max_of(abs(point.xy)) < 0.6 && abs(point.z) < 0.75 && mask_covers(stored.z, point.xy);
  bool is_ahead = distance_to > -min(ray.travelled, 0.25) && distance_to < hit.distance;
  if (index >= 0 && (stored.z & ray.ignored) == 0u && is_within && is_ahead && !is_own) {
    hit = make_VoxelHit(2 * index + side, distance_to, normal, is_back(stored, side), stored.w);
  }
#if VOXEL_TINTS
  /* Only within the cell, or a ray would be tinted twice. */
  bool is_tinted = (stored.z & PATCH_TINTS) != 0u && max_of(abs(point.xy)) < 0.5 && abs(point.z) < 0.75 && !is_within && is_ahead;
  ray_tint *= index >= 0 && is_tinted ? unpackUnorm4x8(texelFetch(surfel_materials, table_texel(2 * max(index, 0)), 0).w).rgb : vec3(1.0);
#endif
}

/* For `end` cells. The hit's distance is in metres, from where the ray started. */
VoxelHit march_level(ClipmapLevel level, CellRay ray, float end)
{
  VoxelHit hit = make_VoxelHit(-1, end + 0.5, vec3(0.0), false, 0u);
  vec3 inverse_direction = 1.0 / ray.direction, heading = sign(ray.direction), last = vec3(level.size - 1);
  float along = 0.0;
  /* No ray crosses more cells than this; the spare steps are for one that creeps along a cell's face. */
  int steps = level.size.x + level.size.y + level.size.z + 64;
  for (int visits = steps; visits > 0 && along < end; visits--) {
    vec3 cell = vec3(0.0);
    uint stored = 0u;
    while (steps > 0 && along < end) {
      cell = clamp(floor(ray.origin + ray.direction * along), vec3(0.0), last);
      stored = texelFetch(voxel_distances, table_texel(cell_index(level, ivec3(cell))), 0).r;
      vec3 walls = cell + 0.5 + heading * (max(float(int(stored >> 3u)), 1.0) - 0.5);
      along = max(min_of((walls - ray.origin) * inverse_direction), along) + 2e-3;
      BREAK_IF(--steps <= 0 || stored <= 7u || along >= end);
    }
    uint axes = stored & 7u;
    for (int left = bitCount(axes); left > 0; left--) {
      hit_patch(level, ivec3(cell), (axes & 1u) != 0u ? 0 : ((axes & 2u) != 0u ? 1 : 2), ray, hit);
      axes &= axes - 1u;
      BREAK_IF(axes == 0u);
    }
    BREAK_IF(hit.surfel >= 0 || along >= end || steps <= 0);
  }
  hit.distance = (hit.distance + ray.travelled) * level.cell;
  return hit;
}

/* The first surfel within `reach`, in the finest level at each point of the way. */
VoxelHit trace_voxels(vec3 position, vec3 leaving, vec3 direction, float reach, uint ignored)
{
  direction = mix(direction, vec3(1e-6), lessThan(abs(direction), vec3(1e-6)));
  vec3 origin = from_anchor(position), inverse_direction = 1.0 / direction;
  VoxelHit hit = make_VoxelHit(-1, 0.0, vec3(0.0), false, 0u);
  float start = 0.0;
  ray_tint = vec3(1.0);
  int legs = 2 * voxels.count;
  while (legs > 0 && start < reach) {
    int chosen = -1, i = 0;
    float end = reach, next = reach;
    do {
      vec3 low = (voxels.lows[i].xyz - origin) * inverse_direction, high = low + voxels.sizes[i].xyz * voxels.lows[i].w * inverse_direction;
      float enters = max_of(min(low, high)), leaves = min_of(max(low, high));
      bool is_ahead = leaves > max(enters, start) && (skipped_levels >> i & 1) == 0, is_inside = is_ahead && enters <= start;
      end = chosen < 0 && is_ahead ? min(end, is_inside ? leaves : enters) : end;
      chosen = chosen < 0 && is_inside ? i : chosen;
      next = is_ahead && i != chosen ? min(next, enters) : next;
    } while (++i < voxels.count);
    ClipmapLevel level = load_level(max(chosen, 0));
    CellRay ray = make_CellRay((origin + direction * start - level.low) / level.cell, start / level.cell, direction, leaving, ignored);
    hit = march_level(level, ray, chosen < 0 ? -1.0 : (end - start) / level.cell);
    start = chosen < 0 ? end : max(end, next);
    BREAK_IF(--legs <= 0 || hit.surfel >= 0 || start >= reach);
  }
  hit.surfel = hit.distance < reach ? hit.surfel : -1;
  return hit;
}

/* Where rays start from a visible surface: clear of the patches that stand for it, and of those beside it. */
vec3 ray_origin(vec3 position, vec3 normal, vec3 eye) { return position + (0.2 * normal + 0.15 * eye) * level_at(position).cell; }

/* The surfel whose light a hit takes. One that a wall crosses is lit as on one side of that wall, so the next one on
 * the ray's side stands in for it. */
int lit_surfel(VoxelHit hit, vec3 origin, vec3 direction)
{
  ClipmapLevel level = load_level(level_of_place(hit.place));
  ivec3 cell = cell_of_place(hit.place);
  int axis = axis_of_place(hit.place);
  vec3 point = in_cells(level, origin + direction * hit.distance) - direction * 0.05 - vec3(cell) - 0.5, away = vec3(0.0);
  for (int i = 1; i < 3; i++) {
    int across = axis + i - (axis + i > 2 ? 3 : 0), wall = patch_at(level, cell, across);
    vec3 plane = unpack_plane(load_patch(wall).x);
    bool crosses = wall >= 0 && abs(dot(plane_normal(plane, across, 0), hit.normal)) < 0.5;
    away += from_axis(vec3(0.0, 0.0, crosses ? sign(height_over(plane, to_axis(point, across))) : 0.0), across);
  }
  int other = patch_at(level, cell + ivec3(away), axis);
  bool emits = ((load_patch(other).z | load_patch(hit.surfel >> 1).z) & PATCH_EMITS) != 0u;
  return hit.surfel < 0 || other < 0 || emits ? hit.surfel : 2 * other + (hit.surfel & 1);
}

/* The surfel that stands for a point of a real surface, or -1. */
int surfel_at(vec3 position, vec3 normal)
{
  ClipmapLevel level = level_at(position);
  int axis = dominant_axis(normal), found = patch_at(level, ivec3(floor(in_cells(level, position))), axis);
  return found < 0 ? -1 : 2 * found + int(to_axis(normal, axis).z < 0.0);
}
