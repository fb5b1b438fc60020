/* Gathers light for one pixel of each block. A ray ends on the screen if it meets something nearby, and otherwise takes
 * the method's own light, so no occluder counts twice.
 *
 *   out_guide    the normal and the depth
 *   out_diffuse  the surfaces' light, and the luminance of the sky that is seen
 *   out_irradiance_gradient     which way the light leans along the surface, for bumps; and the luminance of the whole sky
 *   out_glossy   what lies around the specular lobe
 *   out_sky      the colour of the sky that is seen, and the mean of 1 / distance to the surfaces, in pixels */
#include "gi/lattice.glsl"
#include "gi/lobes.glsl"
#include "gi/near_field.glsl"
#include "voxels/light.glsl"
#include "gi/lookup.glsl"
#if HAS_EMITTERS
#include "gi/emitters.glsl"
#endif

/* Distributed by the cosine, and continuous in the normal, so that neighbours keep their shares of the directions. */
vec3 diffuse_direction(vec3 normal, vec3 face_normal, vec2 random)
{
  float z = 1.0 - 2.0 * random.y;
  vec3 direction = normalize_or(normal + vec3(sqrt(clamp01(1.0 - z * z)) * unit_circle(TAU * random.x), z), normal);
  return direction - 2.0 * min(dot(direction, face_normal), 0.0) * face_normal;
}

#if NEAR_FIELD
/* Replaces what a ray found with what it meets on the screen before that. `ambient` lights the surface there, unless the
 * voxels know better. */
void look_near(inout VoxelLight found, vec3 position, vec3 face_normal, vec3 direction, float reach, float jitter, bool is_glossy, vec3 ambient)
{
  NearHit hit = trace_near(position, face_normal, direction, reach, jitter);
  vec3 facing = true_normal_at(hit.pixel);
  bool is_seen = dot(facing, direction) < 0.0, has_voxel = found.hit.distance < reach;
  /* The voxels know the far side of things, and they share out the light of the emitters that they hold. */
  bool is_hit = hit.distance > 0.0 && (is_seen || !has_voxel) && (max_of(found.emission) == 0.0 || found.hit.distance > 2.0 * reach) &&
                instance_has(instance_at(hit.pixel), is_glossy ? INSTANCE_SEEN_BY_GLOSSY : INSTANCE_SEEN_BY_DIFFUSE);
  float emission = params.emission;
#  if TRACED
  int surfel = surfel_at(position_of_pixel(hit.pixel), facing);
  ambient = surfel < 0 ? found.light.rgb : texelFetch(surfel_ambient, table_texel(max(surfel, 0)), 0).rgb;
#  endif
#  if HAS_EMITTERS
  emission *= float(surfel < 0 || (load_patch(surfel >> 1).z & PATCH_EMITS) == 0u);
#  endif
  float share = params.near_strength * (params.near_fades != 0 ? clamp01(1.0 - hit.distance / reach) : 1.0);
  if (is_hit) {
    found.light = mix(found.light, vec4(near_radiance(hit.pixel, is_seen, ambient, emission), 0.0), share);
    found.emission *= 1.0 - share;
    found.hit.distance = min(found.hit.distance, hit.distance);
  }
}
#endif

void main()
{
  const float DIFFUSE_APERTURE = 0.15;
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  Surface surface = surface_at(pixel);
  Lobe lobe = surface.specular;
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position), ambient = vec3(0.0);
  vec3 normal = surface.smooth_normal, face_normal = surface.true_normal, origin = ray_origin(position, face_normal, eye);
  float cell = level_at(position).cell, near_reach = params.near_distance > 0.0 ? params.near_distance : params.near_cells * cell;
#if !TRACED
  IrradianceSH irradiance_sh = irradiance_sh_at(position, face_normal);
  vec4 cached = evaluate_irradiance(irradiance_sh, normal, 0.0);
  ambient = cached.rgb + cached.a * sky_irradiance(normal);
#endif
#if HAS_EMITTERS
  mat3 frame = lobe_frame(lobe.normal, surface.anisotropy > 0.01 ? surface.tangent : eye);
  float albedo = ggx_albedos(dot(lobe.normal, eye), lobe.roughness, 0.0).x;
  GatherPoint gather_point = make_GatherPoint(origin, normal, frame, above_horizon(eye, frame), ggx_alpha(lobe.roughness, surface.anisotropy), albedo, vec3(params.rays), 0.0);
#endif

  vec4 diffuse = vec4(0.0), irradiance_gradient = vec4(0.0), glossy = vec4(0.0);
  vec4 seen_sky = vec4(0.0);
  float pixel_size = pixel_size_at(depth_at(pixel));
  /* All three kinds of ray go through one loop, so that the tracer is compiled once. */
  ivec3 ends = params.rays + ivec3(0, params.rays.x, params.rays.x + params.rays.y);
  int i = 0;
  do {
    int kind = int(i >= ends.x) + int(i >= ends.y);
    bool is_glossy = kind == 1;
    vec2 random = interleaved_point(texel, i - ends[kind] + params.rays[kind], params.rays[kind]);
    vec3 direction = is_glossy ? sample_lobe(lobe, surface.anisotropy, surface.tangent, face_normal, eye, 1.0, random) : diffuse_direction(normal, face_normal, random);
    float reach = TRACED != 0 || is_glossy ? 1e30 : 0.0;
#if HAS_EMITTERS
    EmitterSample emitter_sample = sample_emitter(gather_point, random, kind == 2 ? emitters.candidates : 0);
    direction = kind == 2 ? emitter_sample.direction : direction;
    reach = kind == 2 ? min(reach, emitter_sample.distance * 1.001 + 0.1 * cell) : reach;
#endif
    VoxelLight found = trace_light(origin, face_normal, direction, is_glossy ? 0.5 * square(lobe.roughness) : DIFFUSE_APERTURE, reach, is_glossy);
#if !TRACED
    found.light = is_glossy ? found.light : cached;
#endif
#if HAS_EMITTERS
    /* An aimed ray's emission becomes how much of it arrives. */
    bool arrives = found.hit.surfel == emitter_sample.surfel || found.hit.distance > emitter_sample.distance - 0.1 * cell;
    found.emission = kind == 2 ? vec3(arrives && dot(direction, face_normal) > 0.0) : found.emission;
    found.hit.distance = kind == 2 && arrives ? emitter_sample.distance : found.hit.distance;
#endif
#if NEAR_FIELD
    float jitter = fract(random.y * 61.0 + float(interleaved_index(texel, view.sample_index)) * GOLDEN_STEP);
    look_near(found, position, face_normal, direction, near_reach, jitter, is_glossy, ambient);
#endif

    vec4 light = found.light;
#if HAS_EMITTERS
    float aimed = emitter_pdf(found.emission, found.hit.is_back, min(found.hit.distance, 1e9), -dot(direction, found.hit.normal));
    vec2 by_chance = 1.0 - mis_weights(gather_point, bsdf_pdfs(gather_point, direction), aimed);
    light.rgb += found.emission * (is_glossy ? by_chance.y : by_chance.x);
    light = kind == 2 ? vec4(found.emission * emitter_sample.diffuse, 0.0) : light;
    glossy.rgb += kind == 2 && params.rays.y > 0 ? found.emission * emitter_sample.glossy / float(params.rays.z) : vec3(0.0);
#endif
    light /= float(params.rays[kind]);
    vec3 from_sky = sky_radiance(direction, 0.4);
    float cosine = dot(direction, normal), brightness = luminance(light.rgb + light.a * from_sky);
    glossy += is_glossy ? light : vec4(0.0);
    diffuse += is_glossy ? vec4(0.0) : vec4(light.rgb, light.a * luminance(from_sky));
    irradiance_gradient.xyz += is_glossy ? vec3(0.0) : (direction - normal * cosine) * (brightness / max(cosine, 0.25));
    irradiance_gradient.a += kind == 0 ? luminance(from_sky) / float(params.rays.x) : 0.0;
    float closeness = pixel_size / max(found.hit.distance, 4.0 * pixel_size) / float(params.rays[kind]);
    seen_sky += is_glossy ? vec4(0.0) : vec4(light.a * from_sky, closeness);
  } while (++i < ends.z);

#if !TRACED
  const float TILT = 0.3;
  mat3 tangents = basis_around(normal);
  for (int side = 0; side < 2; side++) {
    vec4 tilted = evaluate_irradiance(irradiance_sh, normalize(normal + TILT * tangents[side]), 0.0);
    irradiance_gradient.xyz += tangents[side] * luminance(tilted.rgb - cached.rgb) / TILT;
  }
#endif
  out_guide = vec4(normal, depth_at(pixel));
  out_diffuse = finite(diffuse);
  out_irradiance_gradient = finite(irradiance_gradient);
  out_glossy = finite(params.rays.y > 0 ? glossy : vec4(0.0, 0.0, 0.0, diffuse.a / max(irradiance_gradient.a, 1e-9)));
  out_sky = finite(seen_sky);
}
