/* Finds occluders in `shadow_atlas`, by `shadow_table` (render/shadows/maps.py), which has a row for each light.
 *
 * "Shadow space" has its origin at the light, or at the anchor of a sun's cascades, and +Z toward the light.
 */
#include "lights/table.glsl"

#define MAP_NONE 0
#define MAP_CASCADES 1
#define MAP_CONE 2
#define MAP_CUBE 3

struct ShadowMap {
  int light;
  int kind;
  int tiles;
  ivec2 corner; /* Of its first tile in the atlas. */
  float size; /* Of a tile, in texels. */
  float near;
  float far;
  float tangent; /* Of half of a tile's field of view. */
  vec3 origin;
  mat3 axes;
  int tile; /* The cascade in use, */
  vec3 cascade; /* and its centre and half width. */
};

vec4 shadow_texel(int light, int column) { return texelFetch(shadow_table, ivec2(column, light), 0); }

ShadowMap load_shadow_map(int light)
{
  vec4 place = shadow_texel(light, 0), origin = shadow_texel(light, 1), x = shadow_texel(light, 2), z = shadow_texel(light, 3);
  return make_ShadowMap(light, int(place.w) & 3, int(place.w) >> 2, ivec2(place.xy), place.z, x.w, z.w, origin.w,
                   origin.xyz - view.origin, mat3(x.xyz, cross(z.xyz, x.xyz), z.xyz), 0, vec3(1.0));
}

bool is_cascaded(ShadowMap map) { return SUN_SHADOWS != 0 && (LOCAL_SHADOWS == 0 || map.kind == MAP_CASCADES); }

/* Picks the finest cascade that holds `radius` around the point; the last one holds the whole scene. `dither` blends
 * each into the next. */
void choose_cascade(inout ShadowMap map, vec3 point, float radius, float dither)
{
#if SUN_SHADOWS
#  if WHOLE_SCENE_SHADOWS
  radius = 1e30; /* For light that must not depend on where the camera is. */
#  endif
  for (int i = 0; i < map.tiles && map.kind == MAP_CASCADES; i++) {
    map.tile = i;
    map.cascade = shadow_texel(map.light, 4 + i).xyz;
    if (max_of(abs(point.xy - map.cascade.xy)) + radius < map.cascade.z * (0.98 - 0.08 * dither)) {
      break;
    }
  }
#endif
}

float shadow_texel_size(ShadowMap map, vec3 point)
{
  return 2.0 / map.size * (is_cascaded(map) ? map.cascade.z : map.tangent * max_of(abs(point)));
}

/* The first surface that the light meets on its way to `point`, at the centre of the texel that holds it. Its W is 0
 * if there is none. */
vec4 occluder_toward(ShadowMap map, vec3 point)
{
  /* A cube's face turns its own axis into -Z, in the order -Z, +Z, -X, +X, -Y, +Y. */
  vec3 size = abs(point);
  bool is_cube = !is_cascaded(map) && map.kind == MAP_CUBE;
  int axis = !is_cube || size.z >= max_of(size.xy) ? 0 : (size.x >= size.y ? 1 : 2);
  vec3 local = axis == 0 ? point : (axis == 1 ? point.yzx : point.zxy);
  float side = is_cube && local.z > 0.0 ? -1.0 : 1.0;
  local.xz *= side;
  int tile = is_cascaded(map) ? map.tile : axis * 2 + int(side < 0.0);

  vec2 ndc = is_cascaded(map) ? (local.xy - map.cascade.xy) / map.cascade.z : local.xy / (max(-local.z, 1e-9) * map.tangent);
  vec2 texel = clamp(floor((ndc * 0.5 + 0.5) * map.size), 0.0, map.size - 1.0);
  ivec2 corner = map.corner + ivec2(tile >> 1, tile & 1) * int(map.size);
  float stored = texelFetch(shadow_atlas, corner + ivec2(texel), 0).r;

  ndc = (texel + 0.5) / map.size * 2.0 - 1.0;
  if (is_cascaded(map)) {
    return vec4(map.cascade.xy + ndc * map.cascade.z, -mix(map.near, map.far, stored), float(stored < 1.0));
  }
  local = vec3(ndc * map.tangent, -1.0) * (map.near * map.far / (map.near * stored + map.far * (1.0 - stored)));
  local.xz *= side;
  return vec4(axis == 0 ? local : (axis == 1 ? local.zxy : local.yzx), float(stored < 1.0));
}
