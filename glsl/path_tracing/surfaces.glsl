/* The surface in each pixel that a pass lights: one that the camera sees, or with params.step above 0, one that it sees
 * in a mirror or through glass. Both have their own materials, in a G-buffer. */
#include "bvh/hits.glsl"
#include "gbuffer/read.glsl"
#include "path_tracing/next_event.glsl"
#if SUBSURFACE
#  include "path_tracing/exits.glsl"
#endif

/* A lobe up to this rough shows an image, so its ray is followed to the next surface's own material. */
const float ROUGHEST_MIRROR = 0.2, ROUGHEST_GLASS = 0.3, FAINTEST_MIRROR = 0.2;
/* A lobe up to this rough shows the next surface clearly enough to guide the denoiser. */
const float ROUGHEST_GUIDE = 0.08;

struct PixelSurface {
  bool exists;
  PathVertex here;
  vec3 throughput; /* From here to the camera. */
  VolumeStretch volumes; /* On the ray that led here. `throughput` includes it. */
  float roughness; /* The greatest on the way. */
  int followed; /* The lobe whose ray the next step takes. */
  PerLobe rates; /* Of the other lobes, for path_tracing/scatter.frag.glsl. */
};

int followed_lobe(Surface surface, PerLobe albedos)
{
  /* A mirror's strength is taken head-on: any floor shines at a grazing angle. */
  vec2 mirrors = vec2(mean_of(surface.specular.f0), mean_of(surface.second.f0));
  bvec2 are_clear = lessThanEqual(vec2(surface.specular.roughness, surface.second.roughness), vec2(ROUGHEST_MIRROR));
  mirrors = albedos.scattering.zw * vec2(are_clear) * step(FAINTEST_MIRROR, mirrors) * params.mirrors;
  vec2 passing = albedos.passing * vec2(surface.refraction_roughness <= ROUGHEST_GLASS, 1.0);
  float best = max(max_of(mirrors), max_of(passing));
  int lobe = passing.y == best ? LOBE_TRANSPARENCY : (passing.x == best ? LOBE_REFRACTION : (mirrors.x == best ? LOBE_SPECULAR : LOBE_SECOND));
  return best > 0.05 && params.may_follow != 0 ? lobe : LOBE_NONE;
}

/* The lobes' shares of the paths. A sharp reflection is seen better than its share of the light, so it gets more. */
PerLobe ray_rates(Surface surface, PerLobe albedos, int followed)
{
  albedos.scattering.zw *= mix(vec2(4.0), vec2(1.0), smoothstep(0.15, 0.5, vec2(surface.specular.roughness, surface.second.roughness)));
  albedos.scattering.zw *= vec2(followed != LOBE_SPECULAR, followed != LOBE_SECOND);
  albedos.passing *= vec2(followed != LOBE_REFRACTION, followed != LOBE_TRANSPARENCY);
  return times(albedos, 1.0 / max(total_of(albedos), 1e-3));
}

PixelSurface pixel_surface(ivec2 pixel)
{
  PixelSurface seen;
  Surface surface = surface_at(pixel);
  vec4 hit = texelFetch(ray_hits, pixel, 0), ray = texelFetch(ray_directions, pixel, 0);
  bool is_first = params.step == 0;
  vec3 position = is_first ? position_of_pixel(pixel) : texelFetch(ray_origins, pixel, 0).xyz + ray.xyz * hit.x;
  vec3 eye = is_first ? toward_eye(position) : -ray.xyz;
  seen.exists = is_first ? !is_background(depth_at(pixel)) : hit.w >= FIRST_MATERIAL;
  seen.throughput = is_first ? vec3(1.0) : texelFetch(ray_weights, pixel, 0).rgb;
  seen.volumes = volume_stretch(texelFetch(ray_origins, pixel, 0).xyz, ray.xyz, is_first ? 0.0 : (seen.exists ? hit.x : UNLIMITED_REACH), true, MIRROR_STEPS);
  seen.throughput *= seen.volumes.transmittance;
  seen.roughness = is_first ? 0.0 : ray.w - 1.0;
#if BAKED_TRANSMISSION
  if (params.has_transmission != 0) {
    unpack_transmission(texelFetch(gbuffer_transmission, pixel, 0), surface);
    settle_refraction(surface, eye);
  }
  surface.transparency *= float(!is_first); /* The layers behind show through by themselves. */
#endif
#if HAIR
  meet_fibre(surface, eye, pixel_size_at(depth_at(pixel)), sample_noise(vec2(pixel + params.corner), 11).y);
#endif
  /* The rasteriser puts a pixel's point within 1/256 of a pixel of its centre. */
  float margin = hit_margin(position) + (is_first ? 0.01 * pixel_size_at(depth_at(pixel)) : 0.0);
  int instance = !seen.exists ? 0 : (is_first ? instance_at(pixel) : int(hit.y));
  rasterised_instance = is_first ? instance : rasterised_instance;
  PerLobe albedos = lobe_albedos(surface, eye, false);
#if SUBSURFACE
  surface.subsurface = visible_subsurface(surface, pixel_size_at(depth_at(pixel)));
  albedos.scattering.x = max(albedos.scattering.x - mean_of(surface.diffuse) * surface.subsurface, 0.0);
#endif
  seen.followed = followed_lobe(surface, albedos);
  seen.rates = ray_rates(surface, albedos, seen.followed);
  vec4 rates = seen.rates.scattering * params.path_rate + vec4(0.0, 0.0, seen.followed == LOBE_SPECULAR, seen.followed == LOBE_SECOND);
  seen.here = make_PathVertex(surface, backed_off(position, eye, margin), eye, margin, instance, load_instance(instance).light_sets, rates, vec4(0.0));
#if SUBSURFACE
  /* Not an early return: with one, Mesa 26's software Vulkan driver crashes in the volumes' loops. */
  if (params.is_exit != 0) {
    rasterised_instance = NO_INSTANCE;
    seen = make_PixelSurface(true, exit_vertex(pixel), texelFetch(ray_weights, pixel, 0).rgb, make_VolumeStretch(vec3(0.0), vec3(1.0)), 0.0, LOBE_NONE,
                             make_PerLobe(vec4(1.0, 0.0, 0.0, 0.0), vec2(0.0)));
  }
#endif
  return seen;
}

/* A followed ray does not keep its surface's normal. Its lobe is so sharp that the sky's density hardly matters. */
float followed_sky_density(PathRay ray) { return sources.sky_worth * sky_density_toward(ray.origin, vec4(ray.direction, 1.0), ray.direction); }

void start_pixel(ivec2 pixel, int index, int bits, int stream) { start_sequence(pixel + params.corner, index, bits, stream + 4 * params.stream); }

Gains pixel_gains(ivec2 pixel)
{
  Gains gains = make_Gains(params.diffuse_gains, params.specular_gains);
#if OCCLUSION
  gains.diffuse.yzw *= pow(max(texelFetch(occlusion, pixel, 0).r, 1e-6), params.occlusion_power);
#endif
  return gains;
}

/* Whatever a mirror or glass shows is specular light of the first surface. */
Reflected light_for_camera(PixelSurface seen, Reflected light)
{
#if SUBSURFACE
  light.diffuse *= params.is_exit != 0 && params.step == 0 ? seen.throughput : 1.0 - subsurface_shares(seen.here);
#endif
  if (params.step == 0) {
    return light;
  }
  return make_Reflected(vec3(0.0), seen.throughput * radiance_of(seen.here.surface, light), vec3(0.0));
}
