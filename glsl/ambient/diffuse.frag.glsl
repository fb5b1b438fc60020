/* Ambient light for each pixel, from what was gathered around it or, with no method, from the sky and its occlusion.
 *
 *   out_diffuse            as in Reflected
 *   out_specular_radiance  as in gi/lobes.glsl
 *   out_image              the lit surface, for reflections on the screen; alpha is 0 on the background */
#include "ao/apply.glsl"
#include "gbuffer/read.glsl"
#include "gi/lookup.glsl"
#include "gi/lobes.glsl"
#include "gi/loops.glsl"
#if GATHERED
#include "gi/gathered.glsl"

Gathered gathered_at(ivec2 pixel, vec3 position, vec3 normal)
{
  vec2 at = vec2(pixel - params.offset) / float(params.stride), within = fract(at);
  Gathered sum = nothing_gathered();
  /* A narrow face may have no gathering pixel among the nearest four, so then look at the twelve around them. */
  int end = 4;
  for (int i = 0; i < end; i++) {
    int along = (i >> 2) - 1, side = i & 3;
    ivec2 near = ivec2(i & 1, i >> 1);
    ivec2 ring = side == 0 ? ivec2(along, 0) : (side == 1 ? ivec2(3, along) : (side == 2 ? ivec2(3 - along, 3) : ivec2(0, 3 - along)));
    vec2 weights = mix(1.0 - within, within, vec2(near));
    float weight = i < 4 ? weights.x * weights.y + 0.01 : 0.1;
    add_gathered(sum, ivec2(floor(at)) + (i < 4 ? near : ring - 1), weight, position, normal, i < 4 ? 1e-4 : 1e-5);
    end = i == 3 && sum.weight < 0.005 ? 16 : end;
    BREAK_IF(i + 1 >= end);
  }
  /* Something too thin to hold a gathering pixel, in front of the background, is in the open. */
  vec3 open = sky_irradiance(normal);
  Gathered in_open = make_Gathered(vec4(0.0, 0.0, 0.0, luminance(open)), vec4(0.0, 0.0, 0.0, luminance(open)), vec4(0.0, 0.0, 0.0, 1.0), vec4(open, 0.0), 0.0);
  if (sum.weight < 1e-18) {
    return in_open;
  }
  return mean_of(sum);
}
#endif

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel));
  Surface surface = surface_at(pixel);
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position);
  vec3 from_sky = sky_irradiance(surface.normal), bounced = vec3(0.0);
  vec4 specular_radiance = vec4(0.0, 0.0, 0.0, 1.0);
#if GATHERED
  Gathered gathered = gathered_at(pixel, position, surface.smooth_normal);
  /* The sky's own harmonics are exact, so the rays only measure which share of it is seen. */
  float open = clamp01(gathered.diffuse.a / max(gathered.irradiance_gradient.a, 1e-9));
  float gradient_gain = dot(gathered.irradiance_gradient.xyz, surface.normal - surface.smooth_normal) / max(luminance(gathered.diffuse.rgb) + gathered.diffuse.a, 1e-9);
  float bump = clamp(1.0 + gradient_gain, 0.25, 2.0);
  vec3 smooth_sky = sky_irradiance(surface.smooth_normal), seen_sky = smooth_sky * open;
#  if !PLAIN_SKY
  seen_sky = gathered.sky.rgb * (luminance(smooth_sky) / max(gathered.irradiance_gradient.a, 1e-9));
#  endif
  from_sky = mix(seen_sky * bump, from_sky * open, open * open);
  bounced = gathered.diffuse.rgb * (bump * indirect.strength);
  specular_radiance = gathered.glossy;
#endif
#if OCCLUSION
  float visibility = pow(max(texelFetch(occlusion, pixel, 0).r, 1e-6), params.occlusion_power);
  from_sky *= visibility_with_bounces(visibility, surface.diffuse);
  bounced *= visibility_with_bounces(visibility, surface.diffuse);
  specular_radiance *= specular_visibility(visibility, surface.specular, eye);
#endif
  vec3 diffuse = params.sky * from_sky + bounced;
  out_diffuse = is_surface ? finite(vec4(diffuse, 0.0)) : vec4(0.0);
  out_specular_radiance = is_surface ? finite(specular_radiance) : vec4(0.0);
#if TRANSLUCENCY
  vec3 transmitted = surface.translucency * diffuse_irradiance(irradiance_sh_at(position, -surface.true_normal, is_surface && max_of(surface.translucency) > 0.0), -surface.normal);
  out_transmitted = is_surface ? finite(vec4(transmitted, 0.0)) : vec4(0.0);
#endif
#if REFLECTED
#  if HAS_WHOLE
  vec3 ambient = texelFetch(whole_diffuse, pixel, 0).rgb;
#  else
  vec3 ambient = from_sky + bounced;
#  endif
  vec3 image = params.emission * surface.emission + surface.diffuse * (ambient + texelFetch(direct_diffuse, pixel, 0).rgb);
  vec3 mirrored_sky = sky_radiance(lobe_direction(surface.specular, eye), surface.specular.roughness);
  image += glossy_albedo(surface, eye) * (specular_radiance.rgb + specular_radiance.a * mirrored_sky) + texelFetch(direct_specular, pixel, 0).rgb;
#  if TRANSLUCENCY
  image += transmitted + texelFetch(direct_transmitted, pixel, 0).rgb;
#  endif
  out_image = is_surface ? finite(vec4(image, 1.0)) : vec4(0.0);
#endif
}
