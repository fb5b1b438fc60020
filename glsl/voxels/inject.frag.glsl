/* The lamps' light on both sides of each patch: what a white surface would reflect. */
/* A uniform, as moving or deleting an object can change it, and that must compile nothing. */
#define WHOLE_SCENE_SHADOWS (params.is_whole_scene != 0)
#include "light_culling/tiles.glsl"
#include "shadows/visibility.glsl"
#include "voxels/surfels.glsl"

void main()
{
  int index = min(invocation(), params.patches - 1);
  Surfel upper = load_surfel(2 * index), lower = load_surfel(2 * index + 1);
  int light_sets = int(load_surfel_material(2 * index).z | load_surfel_material(2 * index + 1).z);
  uint place = load_patch(index).w;
  ivec3 block = ivec3((vec3(cell_of_place(place)) + 0.5) * 8.0 / vec3(load_level(upper.level).size));
  vec3 sums[2] = vec3[2](vec3(0.0), vec3(0.0));
  LightCursor cursor = first_light_of(ivec2(block.x + 8 * block.y + 64 * block.z, upper.level));
  while (next_light_near(cursor, upper.position, upper.cell)) {
    Light light = load_light(cursor.index);
    bool is_upper = dot(is_sun(light) ? light.axes[2] : light.position - upper.position, upper.normal) > 0.0;
    vec3 position = is_upper ? upper.position : lower.position, normal = is_upper ? upper.normal : lower.normal;
    /* One point stands for a whole cell, so a lamp must not look smaller than that. */
    light.half_size = is_sun(light) || is_area(light) ? light.half_size : max(light.half_size, 0.4 * upper.cell);
    Incident incident = incident_light(light, position, light_sets);
    vec3 arriving = incident.irradiance * (max(dot(normal, incident.direction), 0.0) * light.factors.x / PI);
    float lift = min(0.3 * upper.cell, is_sun(light) ? 1e30 : 0.5 * dot(light.position - position, normal));
    arriving *= hard_visibility(light, position + normal * lift, normal);
    sums[0] += is_upper ? arriving : vec3(0.0);
    sums[1] += is_upper ? vec3(0.0) : arriving;
  }
  out_upper = finite(vec4(sums[0], 0.0));
  out_lower = finite(vec4(sums[1], 0.0));
}
