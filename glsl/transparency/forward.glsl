/* Lights a transparent surface, and lays it over `behind_layer`. With params.is_rest, it adds itself instead to the
 * surfaces behind the last layer: its colour weighted by its optical depth, and that depth. */
#include "material/mesh.glsl"
#include "transparency/layers.glsl"
#include "transparency/refraction.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
#if TOON
  float is_curved = float(length_squared(fwidth(surface.normal)) > 1e-10);
#endif
  /* The near side of a solid has already drawn its far side. */
  bool is_drawn = is_inside_of_glass(point, surface) && params.is_first == 0 &&
                  texelFetch(nearer_layer, pixel, 0).y == float(instance_index);
  if (!is_peeled(point, surface) || is_drawn) {
    discard;
  }

#if TOON
  vec3 radiance = forward_toon_radiance(surface, mesh_position, instance_index, material.index, is_curved);
#else
  float visibility;
  vec3 radiance = surface.emission + radiance_of(surface, direct_light(surface, mesh_position, object.light_sets, visibility));
  radiance += radiance_of(surface, forward_ambient_light(surface, mesh_position));
#endif
  vec3 transparency = surface.transparency;
#if REFRACTION
  if (params.is_rest != 0) {
    transparency += surface.refraction;
  }
  else {
    radiance += refracted_light(surface, point, mesh_position);
  }
#endif
  if (material.depth_fade > 0.0) {
    float presence = clamp01((depth_at(pixel) - depth_of(mesh_position)) / depth_of(-point.incoming) / material.depth_fade);
    radiance *= presence;
    transparency = mix(vec3(1.0), transparency, presence);
  }

  float alpha = clamp01(1.0 - mean_of(transparency));
  if (params.is_rest != 0) {
    alpha = clamp(alpha, 1e-3, 0.99);
    out_color = finite(vec4(radiance / alpha, 1.0) * -log(1.0 - alpha));
  }
  else {
    vec4 behind = texelFetch(behind_layer, pixel, 0);
    out_color = finite(vec4(radiance + transparency * behind.rgb, clamp01(alpha - surface.holdout + (1.0 - alpha) * behind.a)));
  }
}
