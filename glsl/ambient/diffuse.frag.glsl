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

struct Ambient {
  vec3 from_sky;
  vec3 bounced;
  vec4 specular_radiance;
};

Ambient ambient_at(ivec2 pixel, vec3 position, Surface surface)
{
  Ambient ambient = make_Ambient(sky_irradiance(surface.normal), vec3(0.0), vec4(0.0, 0.0, 0.0, 1.0));
#if GATHERED
  Gathered gathered = gathered_at(pixel, position, surface.smooth_normal);
  /* The sky's own harmonics are exact, so the rays only measure which share of it is seen. */
  float whole_sky = max(gathered.irradiance_gradient.a, 1e-9), open = clamp01(gathered.diffuse.a / whole_sky);
  float change = dot(gathered.irradiance_gradient.xyz, surface.normal - surface.smooth_normal);
  /* The gradient is linear, and would take a steep bump's light below zero. */
  float bump = clamp(1.0 + change / max(luminance(gathered.diffuse.rgb) + gathered.diffuse.a, 1e-9), 0.25, 2.0);
  vec3 smooth_sky = sky_irradiance(surface.smooth_normal), seen_sky = smooth_sky * open;
#  if !PLAIN_SKY
  seen_sky = gathered.sky.rgb * (luminance(smooth_sky) / whole_sky);
#  endif
  ambient.from_sky = mix(seen_sky * bump, ambient.from_sky * open, open * open);
  ambient.bounced = gathered.diffuse.rgb * (bump * indirect.strength);
  ambient.specular_radiance = gathered.glossy;
#endif
  return ambient;
}

#if OCCLUSION
Ambient occluded(Ambient ambient, ivec2 pixel, Surface surface, vec3 eye)
{
  float visibility = pow(max(texelFetch(occlusion, pixel, 0).r, 1e-6), params.occlusion_power);
  vec3 diffuse = visibility_with_bounces(visibility, surface.diffuse);
  return make_Ambient(ambient.from_sky * diffuse, ambient.bounced * diffuse, ambient.specular_radiance * specular_visibility(visibility, surface.specular, eye));
}
#endif

#if REFLECTED
/* What the surface sends toward the eye, with no reflection ray of its own. */
vec3 lit_surface(ivec2 pixel, Surface surface, vec3 eye, Ambient ambient, vec3 transmitted)
{
#  if HAS_WHOLE
  vec3 diffuse = texelFetch(whole_diffuse, pixel, 0).rgb;
#  else
  vec3 diffuse = ambient.from_sky + ambient.bounced;
#  endif
  vec3 light = params.emission * surface.emission + surface.diffuse * (diffuse + texelFetch(direct_diffuse, pixel, 0).rgb);
  vec3 mirrored_sky = sky_radiance(lobe_direction(surface.specular, eye), surface.specular.roughness);
  light += glossy_albedo(surface, eye) * (ambient.specular_radiance.rgb + ambient.specular_radiance.a * mirrored_sky);
#  if TRANSLUCENCY
  light += transmitted + texelFetch(direct_transmitted, pixel, 0).rgb;
#  endif
  return light + texelFetch(direct_specular, pixel, 0).rgb;
}
#endif

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel));
  Surface surface = surface_at(pixel);
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position), transmitted = vec3(0.0);
  Ambient ambient = ambient_at(pixel, position, surface);
#if OCCLUSION
  ambient = occluded(ambient, pixel, surface, eye);
#endif
  out_diffuse = is_surface ? finite(vec4(params.sky * ambient.from_sky + ambient.bounced, 0.0)) : vec4(0.0);
  out_specular_radiance = is_surface ? finite(ambient.specular_radiance) : vec4(0.0);
#if TRANSLUCENCY
  IrradianceSH behind = irradiance_sh_at(position, -surface.true_normal, is_surface && max_of(surface.translucency) > 0.0);
  transmitted = surface.translucency * diffuse_irradiance(behind, -surface.normal);
  out_transmitted = is_surface ? finite(vec4(transmitted, 0.0)) : vec4(0.0);
#endif
#if REFLECTED
  out_image = is_surface ? finite(vec4(lit_surface(pixel, surface, eye, ambient, transmitted), 1.0)) : vec4(0.0);
#endif
}
