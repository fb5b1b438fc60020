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
  float near; /* Of the tile in use. */
  float far;
  float extent; /* Of the scene, for a sun. */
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
  return make_ShadowMap(light, int(place.w) & 3, int(place.w) >> 2, ivec2(place.xy), place.z, x.w, z.w, z.w, origin.w,
                   origin.xyz - view.origin, mat3(x.xyz, cross(z.xyz, x.xyz), z.xyz), 0, vec3(1.0));
}

bool is_cascaded(ShadowMap map) { return SUN_SHADOWS != 0 && (LOCAL_SHADOWS == 0 || map.kind == MAP_CASCADES); }

/* Picks the finest cascade that holds `radius` around the point; the last one holds the whole scene. `dither` blends
 * each into the next. */
void choose_cascade(inout ShadowMap map, vec3 point, float radius, float dither)
{
#if SUN_SHADOWS
#  ifdef WHOLE_SCENE_SHADOWS
  radius = WHOLE_SCENE_SHADOWS ? 1e30 : radius; /* For light that must not depend on where the camera is. */
#  endif
  for (int i = 0; i < map.tiles && map.kind == MAP_CASCADES; i++) {
    map.tile = i;
    map.cascade = shadow_texel(map.light, 4 + 2 * i).xyz;
    if (max_of(abs(point.xy - map.cascade.xy)) + radius < map.cascade.z * (0.98 - 0.08 * dither)) {
      break;
    }
  }
  vec2 range = map.kind == MAP_CASCADES ? shadow_texel(map.light, 5 + 2 * map.tile).xy : vec2(map.near, map.far);
  map.near = range.x;
  map.far = range.y;
#endif
}

float shadow_texel_size(ShadowMap map, vec3 point)
{
  return 2.0 / map.size * (is_cascaded(map) ? map.cascade.z : map.tangent * max_of(abs(point)));
}

/* Where a point is in the atlas. */
struct MapTexel {
  ivec2 texel;
  vec2 ndc; /* Of its centre, in its tile. */
  int axis;
  float side;
};

/* In an atlas whose texels are `scale` of the depth maps' wide. */
MapTexel texel_toward(ShadowMap map, vec3 point, float scale)
{
  /* A cube's face turns its own axis into -Z, in the order -Z, +Z, -X, +X, -Y, +Y. */
  vec3 size = abs(point);
  bool is_cube = !is_cascaded(map) && map.kind == MAP_CUBE;
  int axis = !is_cube || size.z >= max_of(size.xy) ? 0 : (size.x >= size.y ? 1 : 2);
  vec3 local = axis == 0 ? point : (axis == 1 ? point.yzx : point.zxy);
  float side = is_cube && local.z > 0.0 ? -1.0 : 1.0, across = map.size / scale;
  local.xz *= side;
  int tile = is_cascaded(map) ? map.tile : axis * 2 + int(side < 0.0);

  vec2 ndc = is_cascaded(map) ? (local.xy - map.cascade.xy) / map.cascade.z : local.xy / (max(-local.z, 1e-9) * map.tangent);
  vec2 texel = clamp(floor((ndc * 0.5 + 0.5) * across), 0.0, across - 1.0);
  vec2 corner = vec2(map.corner) / scale + vec2(float(tile >> 1), float(tile & 1)) * across;
  return make_MapTexel(ivec2(corner + texel), (texel + 0.5) / across * 2.0 - 1.0, axis, side);
}

/* The point that a texel's depth stands for. Its W is 0 if the texel is empty. */
vec4 stored_point(ShadowMap map, MapTexel at, float stored)
{
  if (is_cascaded(map)) {
    return vec4(map.cascade.xy + at.ndc * map.cascade.z, -mix(map.near, map.far, stored), float(stored < 1.0));
  }
  vec3 local = vec3(at.ndc * map.tangent, -1.0) * (map.near * map.far / (map.near * stored + map.far * (1.0 - stored)));
  local.xz *= at.side;
  return vec4(at.axis == 0 ? local : (at.axis == 1 ? local.zxy : local.yzx), float(stored < 1.0));
}

/* The first opaque surface that the light meets on its way to `point`, at the centre of the texel that holds it. */
vec4 occluder_toward(ShadowMap map, vec3 point)
{
  MapTexel at = texel_toward(map, point, 1.0);
  return stored_point(map, at, texelFetch(shadow_atlas, at.texel, 0).r);
}

#if TINTED_SHADOWS
/* Likewise the first surface that tints it, and the colour that all of them leave. See render/shadows/tints.py. */
vec4 tinter_toward(ShadowMap map, vec3 point, out vec3 tint)
{
  MapTexel at = texel_toward(map, point, 2.0);
  uvec2 stored = texelFetch(shadow_tints, at.texel, 0).xy;
  tint = unpack_color(stored.x);
  return stored_point(map, at, stored.y == 0u ? 1.0 : uintBitsToFloat(stored.y));
}
#endif
