/* Adds the lamps' light that comes through a thin part from behind. The shadow map tells how thick the part is:
 * Jimenez et al. 2010, "Real-Time Realistic Skin Translucency". */
#include "gbuffer/read.glsl"
#include "lib/instances.glsl"
#include "light_culling/tiles.glsl"
#include "shadows/visibility.glsl"
#include "subsurface/profile.glsl"

/* A slab's share of the light, over the albedo. For a walk this is diffusion between two extrapolated boundaries. */
vec3 through_slab(Surface surface, vec3 free_path, float thickness)
{
  const float BOUNDARIES = 1.42; /* In mean free paths. */
  vec3 albedo = max(interior_albedo(surface), 0.01), absorbed = max(1.0 - single_scattering_albedo(albedo), 1e-4);
  vec3 decay = min(sqrt(3.0 * absorbed), 1.0), depth = thickness / free_path;
  vec3 walked = exp(-decay * depth) * (1.0 - exp(-2.0 * decay * BOUNDARIES)) / (1.0 - exp(-2.0 * decay * (depth + BOUNDARIES)));
  return surface.interior.method == METHOD_BURLEY ? profile_beyond(thickness, max(profile_width(surface), 1e-9)) : walked / albedo;
}

/* The mean over some places around the point, each with a thickness of its own. */
vec3 transmitted_share(Light light, Surface surface, vec3 position, vec3 free_path)
{
  vec3 sum = vec3(0.0);
#if SUN_SHADOWS || LOCAL_SHADOWS
  ShadowMap map = load_shadow_map(light.index);
  vec2 noise = sample_noise(gl_FragCoord.xy, light.index), spoke = unit_circle(TAU * noise.x);
  Receiver receiver = make_receiver(map, light, position, -surface.true_normal, -surface.true_normal, noise.x);
  mat3 sideways = basis_around(receiver.toward);
  float radius = max(0.25 * min_of(free_path), shadow_texel_size(map, receiver.point));
  int taps = map.kind == MAP_NONE ? 0 : params.taps;
  for (int i = 0; i < taps; i++) {
    spoke = rotate_by(spoke, GOLDEN_TURN);
    vec4 entry = occluder_toward(map, receiver.point + sideways * vec3(spoke * radius * sqrt((float(i) + noise.y) / float(taps)), 0.0));
    /* Beside the outline, the map has whatever lies behind. */
    bool is_ahead = entry.w > 0.0 && dot(entry.xyz - receiver.point, receiver.toward) > -2.0 * radius;
    sum += is_ahead ? through_slab(surface, free_path, distance(entry.xyz, receiver.point)) : vec3(0.0);
  }
#endif
  return sum / float(params.taps);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  transmitted = texelFetch(diffuse_light, pixel, 0);
  Surface surface = surface_at(pixel);
  if (is_background(depth_at(pixel)) || surface.subsurface <= 0.0 || max_of(surface.interior.radius) < 1e-9) {
    return;
  }
  vec3 position = position_of_pixel(pixel), free_path = max(mean_free_path(surface), 1e-9), sum = vec3(0.0);
  int light_sets = load_instance(instance_at(pixel)).light_sets;
  for (LightCursor cursor = first_light(); next_light_near(cursor, position, 0.0);) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, light_sets);
    /* The far side is taken as parallel, and some light also comes around a curve. */
    float behind = linear_step(0.2, -1.0, dot(surface.smooth_normal, incident.direction));
    if (behind > 0.0) {
      sum += incident.irradiance * light.factors.x * behind * transmitted_share(light, surface, position, free_path);
    }
  }
  transmitted.rgb = finite(transmitted.rgb + sum * (surface.subsurface / PI));
}
