/* A shadow with a drawn edge: the contour at one half of a smooth, noiseless filter over the map's texels. */
#include "shadows/visibility.glsl"

vec3 crisp_visibility(Light light, vec3 position, Surface surface, float softness, bool matters)
{
#if TRACED_SHADOWS
  /* The edge of a drawn shadow is as soft as the look, whatever the lamp's size. */
  light.half_size *= softness;
  bool is_traced = matters && load_shadow_map(light.index).kind != MAP_NONE;
  return is_traced ? traced_visibility(light, position, surface.true_normal, sample_noise(gl_FragCoord.xy, light.index)) : vec3(1.0);
#elif SUN_SHADOWS || LOCAL_SHADOWS
  ShadowMap map = load_shadow_map(light.index);
  Receiver receiver = make_receiver(map, light, position, surface.true_normal, surface.smooth_normal, 0.5);
  vec3 size = abs(receiver.point);
  bool is_along_z = is_cascaded(map) || map.kind != MAP_CUBE || size.z >= max_of(size.xy);
  vec3 axis = is_along_z ? vec3(0.0, 0.0, 1.0) : (size.x >= size.y ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0));
  float texel = shadow_texel_size(map, receiver.point), radius = 0.5 * float(toon.shadow_width);
  int taps = matters && map.kind != MAP_NONE ? toon.shadow_width * toon.shadow_width : 0;
  float lit = 1e-6, total = 1e-6;
  vec2 cell = vec2(0.5 - radius);
  for (int i = 0; i < taps; i++) {
    vec4 occluder = occluder_toward(map, receiver.point + (axis.yzx * cell.x + axis.zxy * cell.y) * texel);
    /* Weights go by where the texel's centre really is, which makes the sum continuous. */
    vec3 centre = occluder.xyz * (is_cascaded(map) ? 1.0 : dot(receiver.point, axis) / dot(occluder.xyz, axis));
    vec3 offset = (centre - receiver.point) * (1.0 - axis) / (texel * radius);
    float weight = square(clamp01(1.0 - length_squared(offset)));
    lit += weight * float(occluder_distance(receiver, occluder) <= 0.0);
    total += weight;
    cell = cell.x > radius - 1.0 ? vec2(0.5 - radius, cell.y + 1.0) : cell + vec2(1.0, 0.0);
  }
  vec3 tint = taps > 0 ? shadow_tint(map, light, receiver, 1, vec2(0.0)) : vec3(1.0);
  return smoothstep(0.499 - 0.499 * softness, 0.501 + 0.499 * softness, lit / total) * tint;
#else
  return vec3(1.0);
#endif
}
