/* Lights a transparent surface, and lays it over `behind_layer`. With params.is_rest, it adds itself instead to the
 * surfaces behind the last layer: its colour weighted by its optical depth, and that depth. */
#include "material/mesh.glsl"
#include "transparency/layers.glsl"
#if PATH_TRACED
#  include "sky/light.glsl"
#elif REFRACTION && !TRACED_GLASS
#  include "transparency/refraction.glsl"
#endif
#if RENDER_PASS
#  include "outputs/parts.glsl"
#endif
#if FOG
#  include "volumes/lookup.glsl"
#endif

#if PATH_TRACED
const bool IS_PATH_TRACED = true;

/* With what it refracts. The surfaces behind the last layer borrow that layer's light. */
Reflected traced_light(ivec2 pixel)
{
  Reflected light = make_Reflected(texelFetch(traced_diffuse, pixel, 0).rgb, vec3(0.0), vec3(0.0));
  if (params.is_rest == 0) {
    light.specular = texelFetch(traced_specular, pixel, 0).rgb;
#  if TRANSLUCENCY
    light.transmitted = texelFetch(traced_transmitted, pixel, 0).rgb;
#  endif
  }
  return light;
}
#else
const bool IS_PATH_TRACED = false;
#endif

bool is_refraction_traced(ivec2 pixel, Surface surface)
{
  bool is_traced = IS_PATH_TRACED && bends_light(surface);
#if REFRACTION && TRACED_GLASS
  float depth = depth_of(mesh_position);
  is_traced = bends_light(surface) && (params.is_first != 0 || abs(texelFetch(nearest_glass, pixel, 0).x - depth) <= 1e-5 * abs(depth));
#endif
  return is_traced;
}

/* What it emits and reflects. `light` and `ambient` are for the render passes. */
vec3 own_radiance(ivec2 pixel, ShadingPoint point, Surface surface, bool is_traced, float is_curved, out Reflected light, out Reflected ambient)
{
  light = no_light();
  ambient = no_light();
#if TOON
  vec3 radiance = forward_toon_radiance(surface, mesh_position, instance_index, material.index, is_curved);
#  if PATH_TRACED
  radiance += is_traced ? traced_light(pixel).specular : vec3(0.0);
#  endif
#elif PATH_TRACED
  light = traced_light(pixel);
  vec3 radiance = surface.emission + radiance_of(surface, light);
#else
  float visibility;
  light = direct_light(surface, mesh_position, object.light_sets, visibility);
  vec3 radiance = surface.emission + radiance_of(surface, light);
  ambient = forward_ambient_light(surface, mesh_position, !is_traced);
#  if REFRACTION && TRACED_GLASS
  ambient.specular = is_traced ? glossy_albedo(surface, point.incoming) * texelFetch(glass_reflected, pixel, 0).rgb : ambient.specular;
#  endif
  radiance += radiance_of(surface, ambient);
#endif
  return radiance;
}

struct Refracted {
  vec3 traced;
  vec3 from_image; /* The image behind already has the fog in it. */
  vec3 share; /* Of that image. */
};

Refracted refraction_at(ivec2 pixel, ShadingPoint point, Surface surface, bool is_traced)
{
  Refracted passed = make_Refracted(vec3(0.0), vec3(0.0), vec3(0.0));
#if REFRACTION && (TRACED_GLASS || PATH_TRACED)
#  if TRACED_GLASS
  passed.traced = is_traced ? surface.refraction * texelFetch(glass_refracted, pixel, 0).rgb : vec3(0.0);
#  endif
  if (!is_traced && params.is_rest == 0) {
    vec4 behind = texelFetch(behind_layer, pixel, 0);
    passed.from_image = surface.refraction * (behind.rgb + (1.0 - behind.a) * sky_radiance(-point.incoming, 0.0));
    passed.share = surface.refraction;
  }
#elif REFRACTION
  if (params.is_rest == 0) {
    passed.from_image = refracted_light(surface, point, mesh_position);
    passed.share = surface.refraction;
  }
#endif
  return passed;
}

void write_layer(ivec2 pixel, vec3 radiance, vec3 transparency, float holdout)
{
  float alpha = clamp01(1.0 - mean_of(transparency));
  if (params.is_rest != 0) {
    alpha = clamp(alpha, 1e-3, 0.99);
    out_color = finite(vec4(radiance / alpha, 1.0) * -log(1.0 - alpha));
  }
  else {
#if RENDER_PASS
    vec4 behind = texelFetch(behind_part, pixel, 0);
#else
    vec4 behind = texelFetch(behind_layer, pixel, 0);
#endif
    out_color = finite(vec4(radiance + transparency * behind.rgb, clamp01(alpha - holdout + (1.0 - alpha) * behind.a)));
  }
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ShadingPoint point = mesh_point();
  Surface surface = mesh_surface(point);
  float is_curved = 0.0;
#if TOON
  is_curved = float(length_squared(fwidth(surface.normal)) > 1e-10);
#endif
  /* The near side of a solid has already drawn its far side. */
  bool is_drawn = !IS_PATH_TRACED && is_inside_of_glass(point, surface) && params.is_first == 0 &&
                  texelFetch(nearer_layer, pixel, 0).y == float(instance_index);
  if (!is_peeled(point, surface) || is_drawn) {
    discard;
  }

  bool is_traced = is_refraction_traced(pixel, surface);
  Reflected light, ambient;
  vec3 radiance = own_radiance(pixel, point, surface, is_traced, is_curved, light, ambient);
  Refracted passed = refraction_at(pixel, point, surface, is_traced);
  radiance += passed.traced;
  vec3 transparency = surface.transparency + (params.is_rest != 0 ? surface.refraction : vec3(0.0));
  float is_dimmed = 1.0, has_fog_light = 1.0;
#if RENDER_PASS
  float is_refraction = float(part.kind == PART_SPECULAR && part.is_direct == 0);
  bool has_ambient = part.kind <= PART_SPECULAR && part.has_ambient != 0;
  radiance = part_of(surface, point.incoming, light) + (has_ambient ? part_of(surface, point.incoming, ambient) : vec3(0.0));
  radiance += passed.traced * is_refraction;
  passed.from_image *= is_refraction;
  is_dimmed = float(is_light_part());
  has_fog_light = float(part.kind == PART_FOG);
#endif
#if FOG
  vec3 in_fog = fog_coordinates(mesh_position);
  radiance = radiance * mix(vec3(1.0), fog_transmittance(in_fog), is_dimmed) + has_fog_light * fog_light_before(in_fog) * max(1.0 - transparency - passed.share, 0.0);
#endif
  radiance += passed.from_image;
  if (material.depth_fade > 0.0) {
    float presence = clamp01((depth_at(pixel) - depth_of(mesh_position)) / depth_of(-point.incoming) / material.depth_fade);
    radiance *= presence;
    transparency = mix(vec3(1.0), transparency, presence);
  }
  write_layer(pixel, radiance, transparency, surface.holdout);
}
