/* Cel shades the G-buffer. Where a material is realistic, and on the background, `beneath` stays. */
#include "gbuffer/read.glsl"
#include "toon/paint.glsl"

ivec2 on_screen(ivec2 pixel) { return clamp(pixel, ivec2(0), ivec2(view.size) - 1); }

/* The normal turns toward both neighbours, by more than its packing's rounding. */
bool turns_along(ivec2 pixel, ivec2 way, vec3 normal)
{
  return min(length_squared(normal_at(on_screen(pixel + way)) - normal), length_squared(normal_at(on_screen(pixel - way)) - normal)) > 4e-8;
}

ivec2 pixel_toward(ivec2 pixel, vec2 way) { return on_screen(pixel + ivec2(round(way))); }

/* The sine of the angle by which the surface falls away from its tangent plane; 1 where it has ended. */
float drop_toward(ivec2 pixel, vec2 way, vec3 position, vec3 normal)
{
  ivec2 other = pixel_toward(pixel, way);
  bool has_ended = all(equal(other, pixel)) || instance_at(other) != instance_at(pixel) || is_background(depth_at(other));
  return has_ended ? 1.0 : -dot(normalize(position_of_pixel(other) - position), normal);
}

/* A round form falls away on both sides, unlike a rolling floor seen from low down. A flat face has no turn to put
 * a rim on, so it takes a strip along its outline. */
float rim_at(ivec2 pixel, Look look, vec3 position, vec3 normal, float is_curved)
{
  vec3 eye = toward_eye(position);
  vec2 reach = outward_from(normal, eye) * toon.flatness_reach;
  float drop = min(drop_toward(pixel, reach, position, normal), drop_toward(pixel, -reach, position, normal));
  float width = toon.flatness_reach * look.rim_size;
  ivec2 beyond = pixel_toward(pixel, unit_circle(look.rim.y) * width);
  float gap = 4.0 * width * pixel_size_at(depth_at(pixel));
  bool is_at_outline = depth_at(beyond) - depth_at(pixel) > 2.0 * gap && dot(position - position_of_pixel(beyond), normal) > gap;
  is_at_outline = is_at_outline && dot(normal, eye) > 0.15; /* Not a floor at its horizon. */
  return mix(float(is_at_outline), rim_of(look, normal, eye) * smoothstep(0.005, 0.02, drop), is_curved);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Surface surface = surface_at(pixel);
  bool is_surface = !is_background(depth_at(pixel));
  Look look = load_look(is_surface ? material_at(pixel) : 0);
  Surroundings around = make_Surroundings(instance_at(pixel), position_of_pixel(pixel), vec3(0.0), vec3(1.0), 1.0, 1.0, 0.0);
#if TOON_AMBIENT
  vec4 ambient = texelFetch(smooth_ambient, pixel, 0);
  around.ambient = ambient.rgb;
  around.visibility = ambient.a;
#endif
#if TOON_UV
  around.uv = texelFetch(uv_map, pixel, 0).xyz;
#endif
#if TOON_HIGHLIGHTS || TOON_RIMS
  around.is_curved = float(turns_along(pixel, ivec2(1, 0), surface.normal) || turns_along(pixel, ivec2(0, 1), surface.normal));
#endif
#if TOON_RIMS
  around.rim = rim_at(pixel, look, around.position, surface.normal, around.is_curved);
#endif

#if TOON_INPUTS
  ToonInputs node = toon_inputs_at(pixel);
#else
  ToonInputs node = no_toon_inputs();
#endif
  vec3 radiance = vec3(0.0), cel_light = vec3(1.0);
  if (is_surface && (look.is_toon || params.is_light_pass != 0)) {
    radiance = toon_radiance(look, node, surface, around, cel_light);
  }
  vec4 behind = texelFetch(beneath, min(pixel, textureSize(beneath, 0) - 1), 0);
  vec4 backdrop = params.paper.a < 0.0 ? vec4(behind.rgb, 1.0) : params.paper;
  color = !is_surface ? backdrop : (look.is_toon ? vec4(radiance, clamp01(1.0 - surface.holdout)) : behind);
  color = finite(params.is_light_pass != 0 ? vec4(cel_light, 1.0) : color);
}
