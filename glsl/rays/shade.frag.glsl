/* Lights the surfaces that rays have met. The strongest of passing through, refracting and mirroring goes on as the
 * next ray; the cached light stands in for the others. */
#include "gbuffer/layout.glsl"
#include "gi/lookup.glsl"
#include "lib/instances.glsl"
#include "lighting/direct.glsl"
#include "bvh/ray.glsl"

vec3 cached_radiance(IrradianceSH irradiance_sh, vec3 direction, float roughness)
{
  vec4 specular_radiance = evaluate_irradiance(irradiance_sh, direction, 1.0 - roughness);
  return specular_radiance.rgb + specular_radiance.a * sky_radiance(direction, roughness);
}

void main()
{
  const float ROUGHEST_MIRROR = 0.4, FAINTEST_RAY = 0.1;
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 ray = texelFetch(ray_directions, pixel, 0), emission = texelFetch(hit_emission, pixel, 0);
  vec3 hit = texelFetch(ray_hits, pixel, 0).xyz, weight = texelFetch(ray_weights, pixel, 0).rgb;
  vec3 position = texelFetch(ray_origins, pixel, 0).xyz + ray.xyz * hit.x, eye = -ray.xyz;
  Surface surface = unpack_surface(texelFetch(hit_geometry, pixel, 0), texelFetch(hit_colors, pixel, 0));
  unpack_transmission(texelFetch(hit_transmission, pixel, 0), surface);
  Lobe lobe = surface.specular;
  vec3 face_normal = surface.true_normal, clear = surface.transparency, refraction = surface.refraction, mirror = lobe_albedo(lobe, eye);

  /* The material's own Fresnel term is for light that enters glass. Leaving it, more is turned back. */
  float eta = surface.ior;
  vec2 random = sample_noise(gl_FragCoord.xy, 31 + params.step);
  vec3 normal = surface.refraction_normal, facet = visible_facet(normal, surface.refraction_roughness, eye, random);
  if (eta < 1.0 && max_of(mirror) > 0.0) {
    float turned_back = dielectric_reflectance(clamp01(dot(facet, eye)), eta), entering = dielectric_reflectance(clamp01(dot(normal, eye)), 1.0 / eta);
    refraction *= (turned_back < 1.0 ? 1.0 - turned_back : 1.0) / max(1.0 - entering, 0.05);
    mirror *= turned_back < 1.0 ? leaving_gain(mirror, entering, turned_back) : vec3(0.0);
  }
  vec3 refracted = transmitted_direction(eye, normal, facet, face_normal, eta);
  vec3 mirrored = kept_on_side(reflect(-eye, visible_facet(lobe.normal, lobe.roughness, eye, random)), face_normal, 1.0);

  vec3 strengths = vec3(mean_of(clear), mean_of(refraction), lobe.roughness < ROUGHEST_MIRROR ? mean_of(mirror) : 0.0);
  strengths.z *= step(FAINTEST_RAY, strengths.z);
  int taken = max_of(strengths) <= 0.0 || params.is_last != 0 ? -1 : (strengths.x == max_of(strengths) ? 0 : (strengths.y >= strengths.z ? 1 : 2));

  /* Rough reflections blur a small lamp's highlight, which one ray would find only by luck. */
  surface.specular.roughness = max(lobe.roughness, ray.w - 1.0);
  float visibility;
  Reflected lamps = direct_light_toward(surface, position, eye, load_instance(int(hit.y)).light_sets, visibility);
  lamps.specular *= float(eta >= 1.0); /* Within glass, only the shadow map's errors would let a lamp through. */
  IrradianceSH irradiance_sh = irradiance_sh_at(position, face_normal);
  vec3 radiance = params.emission * emission.rgb + radiance_of(surface, lamps) + surface.diffuse * diffuse_irradiance(irradiance_sh, surface.normal);
  for (int way = 0; way < params.ways; way++) {
    vec3 share = way == 0 ? clear : (way == 1 ? refraction : mirror);
    vec3 direction = way == 0 ? ray.xyz : (way == 1 ? refracted : reflect(-eye, lobe.normal));
    radiance += way == taken ? vec3(0.0) : share * cached_radiance(irradiance_sh, direction, way == 2 ? lobe.roughness : ray.w - 1.0);
  }
  out_radiance = vec4(finite(weight * radiance), 0.0);

  vec3 direction = taken == 0 ? ray.xyz : (taken == 1 ? refracted : mirrored);
  out_origins = ray_origin_at(position, face_normal, direction);
  out_directions = taken < 0 ? vec4(0.0) : ray_direction_of(direction, max(ray.w - 1.0, taken == 0 ? 0.0 : (taken == 1 ? surface.refraction_roughness : lobe.roughness)));
  out_weights = vec4(weight * (taken == 0 ? clear : (taken == 1 ? refraction : mirror)), 0.0);
}
