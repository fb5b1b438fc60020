/* Ambient light for surfaces that are not in the G-buffer. */
#include "gi/lookup.glsl"
#include "gi/lobes.glsl"

#if TRACED_AMBIENT
/* From render/path_tracing/irradiance.py. This sample may show another surface than its pixel's centre does, so it
 * takes the neighbour that lies nearest to its plane. */
vec3 traced_irradiance(vec3 position, vec3 face_normal)
{
  vec3 irradiance = sky_irradiance(face_normal);
  float least = 1e9;
  for (int i = 0; i < 9; i++) {
    ivec2 offset = ivec2(i % 3, i / 3) - 1, pixel = clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), ivec2(view.size) - 1);
    float depth = texelFetch(ambient_depth, pixel, 0).x;
    vec4 found = texelFetch(ambient_irradiance, pixel, 0);
    float away = abs(dot(position_at((vec2(pixel) + 0.5) / view.size, depth) - position, face_normal)) / pixel_size_at(depth_of(position));
    away += length(vec2(offset)) + (max_of(found.rgb) > 0.0 ? 0.0 : 4.0);
    irradiance = depth < 1e9 && away < least ? found.rgb : irradiance;
    least = depth < 1e9 ? min(least, away) : least;
  }
  return irradiance;
}

/* The specular lobes take it as the sky, dimmed as far as that explains it, and an even glow for the rest. */
Reflected forward_ambient_light(Surface surface, vec3 position, bool needs_specular)
{
  Reflected light = no_light();
  vec3 irradiance = traced_irradiance(position, surface.true_normal), open = sky_irradiance(surface.smooth_normal);
  float share = clamp01(min_of(irradiance / max(open, 1e-9)));
  vec4 radiance = vec4(irradiance - share * open, share);
  light.diffuse = radiance.rgb + share * sky_irradiance(surface.normal);
  radiance.rgb *= indirect.reflects;
  light.specular = glossy_light(surface, toward_eye(position), radiance, radiance, light.diffuse);
  light.transmitted = surface.translucency * light.diffuse;
  return light;
}
#else
/* Without `needs_specular`, that part is undefined. */
Reflected forward_ambient_light(Surface surface, vec3 position, bool needs_specular)
{
  vec3 eye = toward_eye(position);
  IrradianceSH irradiance_sh = irradiance_sh_at(position, surface.true_normal, needs_specular || max_of(surface.diffuse + surface.translucency) > 0.0);
  Reflected light = no_light();
  light.diffuse = diffuse_irradiance(irradiance_sh, surface.normal);
  Lobe lobe = surface.specular;
  vec4 specular_radiance = evaluate_irradiance(irradiance_sh, lobe_direction(lobe, eye), 1.0 - lobe.roughness);
  specular_radiance.rgb *= indirect.reflects;
  light.specular = glossy_light(surface, eye, specular_radiance, specular_radiance, light.diffuse);
#if TRANSLUCENCY
  light.transmitted = surface.translucency * diffuse_irradiance(irradiance_sh, -surface.normal);
#endif
  return light;
}
#endif

Reflected forward_ambient_light(Surface surface, vec3 position) { return forward_ambient_light(surface, position, true); }
