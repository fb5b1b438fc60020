/* Adds the light that reaches each pixel's surface straight from the sources, and what the ray that led to it found.
 * Also the denoiser's guides: the albedo, and the normal, whose alpha tells that the pixel's light has noise. */
#include "path_tracing/surfaces.glsl"

/* At the start of the ray. */
vec3 arriving_light(ivec2 pixel, PixelSurface seen)
{
  vec4 origin = texelFetch(ray_origins, pixel, 0);
  PathRay ray = scattered_ray(origin.xyz, -seen.here.eye, true, texelFetch(ray_weights, pixel, 0).w, int(origin.w));
  ray.roughness = seen.roughness;
  ray.sky_density = followed_sky_density(ray);
  vec3 gains = params.arriving_gains.xyz;
  vec3 light = gains.x * found_lamps(ray, seen.exists ? texelFetch(ray_hits, pixel, 0).x : UNLIMITED_REACH);
  light += params.arriving_gains.w * seen.volumes.light;
  return light + seen.volumes.transmittance * (seen.exists ? gains.z * found_emission(ray, seen.here.surface, seen.here.position) : gains.y * found_sky(ray));
}

void write_guides(PixelSurface seen, vec3 arriving, vec3 ray_weight)
{
  Surface surface = seen.here.surface;
  vec3 first = lobe_albedo(surface.specular, seen.here.eye), second = SECOND_LOBE != 0 ? lobe_albedo(surface.second, seen.here.eye) : vec3(0.0);
  vec3 albedo = surface.diffuse + surface.translucency + surface.sheen + first + second + surface.refraction + surface.transparency;
  vec4 roughnesses = vec4(surface.specular.roughness, surface.second.roughness, surface.refraction_roughness, 0.0);
  vec3 onward = seen.followed == LOBE_SPECULAR ? first : (seen.followed == LOBE_SECOND ? second : (seen.followed == LOBE_REFRACTION ? surface.refraction : surface.transparency));
  onward *= float(seen.followed != LOBE_NONE && roughnesses[max(seen.followed - LOBE_SPECULAR, 0)] <= ROUGHEST_GUIDE);
  vec3 weight = ray_weight * float(seen.roughness <= ROUGHEST_GUIDE);
  vec3 own = seen.exists ? max(albedo - onward, 0.0) * seen.volumes.transmittance : vec3(0.0);
  vec3 emitted = params.has_transmission == 0 ? surface.emission : arriving;
  out_albedo = finite(vec4(weight * (own + clamp01(emitted)), 0.0));
  vec3 normal = seen.exists ? surface.normal * mean_of(weight) * clamp01(1.0 - mean_of(onward)) : vec3(0.0);
  out_normal = finite(vec4(normal, params.step == 0 && max_of(albedo) > 0.0));
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  PixelSurface seen = pixel_surface(pixel);
  start_pixel(pixel, params.rank, params.sample_bits, 0);
  float lit_share;
  bool is_lit = seen.exists && !is_in_glass(seen.here.surface);
  Reflected light = next_event(seen.here, is_lit ? params.slots : ivec2(0), pixel_gains(pixel), false, lit_share);
  light = light_for_camera(seen, light);
  light.specular = is_lit ? light.specular : vec3(0.0);
  vec3 arriving = vec3(0.0), ray_weight = vec3(1.0);
  if (params.step > 0) {
    arriving = arriving_light(pixel, seen);
    ray_weight = texelFetch(ray_weights, pixel, 0).rgb;
  }
  out_diffuse = finite(vec4(light.diffuse, params.step == 0 ? lit_share : 0.0));
  out_specular = finite(vec4(light.specular + ray_weight * arriving, 0.0));
  out_transmitted = finite(vec4(light.transmitted, 0.0));
  write_guides(seen, arriving, ray_weight);
#if SUBSURFACE
  if (params.is_exit != 0) {
    out_diffuse = finite(vec4(light.diffuse, 0.0));
    out_specular = finite(vec4(light.specular, 0.0));
    out_transmitted = out_albedo = out_normal = vec4(0.0);
  }
#endif
}
