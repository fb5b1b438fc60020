/* Gathers light for one pixel of each block. A ray ends on the screen if it meets something nearby, and otherwise takes
 * the method's own light, so no occluder counts twice.
 *
 *   out_guide                the normal and the depth
 *   out_diffuse              the surfaces' light, and the luminance of the sky that is seen
 *   out_irradiance_gradient  how irradiance changes as the normal tilts, for bumps; and the luminance of the whole sky
 *   out_glossy               the radiance in the specular lobe, as in gi/lobes.glsl
 *   out_sky                  the colour of the sky that is seen, and the mean of 1 / distance to the surfaces, in pixels */
#include "gi/lattice.glsl"
#include "gi/lobes.glsl"
#include "gi/near_field.glsl"
#include "voxels/light.glsl"
#include "gi/lookup.glsl"
#if HAS_EMITTERS
#include "gi/emitters.glsl"
#endif

/* The kinds of ray, which index params.rays. */
#define DIFFUSE_RAY 0
#define GLOSSY_RAY 1
#define EMITTER_RAY 2

const float SKY_BLUR = 0.4; /* A roughness: the rays are too few to find the sky's details. */

/* The surface that gathers. */
struct Shaded {
  vec3 position;
  vec3 origin; /* Of its rays. */
  vec3 eye;
  float cell; /* The size of the voxels there. */
  float pixel_size;
  vec4 cached; /* Without TRACED: what every diffuse ray finds, from the method's own cache. */
};

/* Sums over the rays, laid out as the outputs. */
struct Sums {
  vec4 diffuse;
  vec4 irradiance_gradient;
  vec4 glossy;
  vec4 sky;
};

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
void trace_near_field(inout VoxelLight found, vec3 position, vec3 face_normal, vec3 direction, float reach, float jitter, bool is_glossy, vec3 ambient)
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

/* What a ray finds within `reach`: in the voxels, or in the method's cache. */
VoxelLight trace_far_field(Shaded at, Surface surface, vec3 direction, float reach, bool is_glossy)
{
  const float DIFFUSE_APERTURE = 0.15; /* A cone's tangent. Wider ones let more light through walls. */
  float aperture = is_glossy ? 0.5 * square(surface.specular.roughness) : DIFFUSE_APERTURE;
  VoxelLight found = trace_light(at.origin, surface.true_normal, direction, aperture, TRACED != 0 || is_glossy ? reach : 0.0, is_glossy);
#if VOXEL_TINTS
  found.light.rgb += found.sky_tint * sky_radiance(direction, SKY_BLUR);
#endif
#if !TRACED
  found.light = is_glossy ? found.light : at.cached;
#endif
  return found;
}

#if HAS_EMITTERS
GatherPoint gather_point_of(Shaded at, Surface surface)
{
  Lobe lobe = surface.specular;
  mat3 frame = lobe_frame(lobe.normal, surface.anisotropy > 0.01 ? surface.tangent : at.eye);
  float albedo = ggx_albedos(dot(lobe.normal, at.eye), lobe.roughness, 0.0).x;
  vec2 alpha = ggx_alpha(lobe.roughness, surface.anisotropy);
  return make_GatherPoint(at.origin, surface.smooth_normal, frame, above_horizon(at.eye, frame), alpha, albedo, vec3(params.rays), 0.0);
}

/* Turns the emission that a ray toward an emitter found into that emitter's visibility. `slack` covers a patch's error. */
void resolve_visibility(inout VoxelLight found, EmitterSample emitter, vec3 face_normal, float slack)
{
  bool arrives = found.hit.surfel == emitter.surfel || found.hit.distance > emitter.distance - slack;
  found.emission = ray_tint * float(arrives && dot(emitter.direction, face_normal) > 0.0);
  found.hit.distance = arrives ? emitter.distance : found.hit.distance;
}

/* The emission that a diffuse or glossy ray met by chance, times its MIS weight. */
vec3 weighted_emission(GatherPoint gather_point, VoxelLight found, vec3 direction, bool is_glossy)
{
  float pdf = emitter_pdf(found.emission, found.hit.is_back, min(found.hit.distance, 1e9), -dot(direction, found.hit.normal));
  vec2 weights = 1.0 - mis_weights(gather_point, bsdf_pdfs(gather_point, direction), pdf);
  return found.emission * (is_glossy ? weights.y : weights.x);
}
#endif

/* `light` is what surfaces send along the ray, and in alpha the share of it that reaches the sky. */
void add_ray(inout Sums sums, int kind, vec4 light, vec3 direction, vec3 normal, float pixels_away)
{
  const float MIN_COSINE = 0.25; /* Grazing rays would make the gradient all noise. */
  const float MIN_PIXELS = 4.0; /* One very near hit must not decide the harmonic mean. */
  float count = float(params.rays[kind]);
  bool is_glossy = kind == GLOSSY_RAY;
  light /= count;
  vec3 from_sky = sky_radiance(direction, SKY_BLUR);
  float cosine = dot(direction, normal), brightness = luminance(light.rgb + light.a * from_sky);
  sums.glossy += is_glossy ? light : vec4(0.0);
  sums.diffuse += is_glossy ? vec4(0.0) : vec4(light.rgb, light.a * luminance(from_sky));
  /* Ward and Heckbert 1992, "Irradiance Gradients": the rotational one. */
  sums.irradiance_gradient.xyz += is_glossy ? vec3(0.0) : (direction - normal * cosine) * (brightness / max(cosine, MIN_COSINE));
  sums.irradiance_gradient.a += kind == DIFFUSE_RAY ? luminance(from_sky) / count : 0.0;
  sums.sky += is_glossy ? vec4(0.0) : vec4(light.a * from_sky, 1.0 / (max(pixels_away, MIN_PIXELS) * count));
}

/* All three kinds of ray go through one loop, so that the tracer is compiled once. */
Sums gather_rays(ivec2 texel, Shaded at, Surface surface)
{
  vec3 normal = surface.smooth_normal, face_normal = surface.true_normal;
#if NEAR_FIELD
  vec3 ambient = TRACED != 0 ? vec3(0.0) : at.cached.rgb + at.cached.a * sky_irradiance(normal);
  float near_reach = params.near_distance > 0.0 ? params.near_distance : params.near_cells * at.cell;
#endif
#if HAS_EMITTERS
  GatherPoint gather_point = gather_point_of(at, surface);
  float slack = 0.1 * at.cell;
#endif
  Sums sums = make_Sums(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
  ivec3 ends = params.rays + ivec3(0, params.rays.x, params.rays.x + params.rays.y);
  int i = 0;
  do {
    int kind = int(i >= ends.x) + int(i >= ends.y);
    bool is_glossy = kind == GLOSSY_RAY;
    vec2 random = interleaved_point(texel, i - ends[kind] + params.rays[kind], params.rays[kind]);
    vec3 direction = is_glossy ? sample_lobe(surface.specular, surface.anisotropy, surface.tangent, face_normal, at.eye, 1.0, random) :
                                 diffuse_direction(normal, face_normal, random);
    float reach = 1e30;
#if HAS_EMITTERS
    EmitterSample emitter = sample_emitter(gather_point, random, kind == EMITTER_RAY ? emitters.candidates : 0);
    direction = kind == EMITTER_RAY ? emitter.direction : direction;
    reach = kind == EMITTER_RAY ? emitter.distance * 1.001 + slack : reach;
#endif
    VoxelLight found = trace_far_field(at, surface, direction, reach, is_glossy);
#if HAS_EMITTERS
    if (kind == EMITTER_RAY) {
      resolve_visibility(found, emitter, face_normal, slack);
    }
#endif
#if NEAR_FIELD
    /* Any large factor makes the jitter independent of the direction. */
    float jitter = fract(random.y * 61.0 + float(interleaved_index(texel, view.sample_index)) * GOLDEN_STEP);
    trace_near_field(found, at.position, face_normal, direction, near_reach, jitter, is_glossy, ambient);
#endif
    vec4 light = found.light;
#if HAS_EMITTERS
    light.rgb += weighted_emission(gather_point, found, direction, is_glossy);
    light = kind == EMITTER_RAY ? vec4(found.emission * emitter.diffuse, 0.0) : light;
    sums.glossy.rgb += kind == EMITTER_RAY && params.rays.y > 0 ? found.emission * emitter.glossy / float(params.rays.z) : vec3(0.0);
#endif
    add_ray(sums, kind, light, direction, normal, found.hit.distance / at.pixel_size);
  } while (++i < ends.z);
  return sums;
}

#if !TRACED
/* The cache's own irradiance gradient, by finite differences. */
vec3 cached_gradient(IrradianceSH irradiance_sh, vec3 normal, vec3 untilted)
{
  const float TILT = 0.3;
  mat3 tangents = basis_around(normal);
  vec3 gradient = vec3(0.0);
  for (int side = 0; side < 2; side++) {
    vec4 tilted = evaluate_irradiance(irradiance_sh, normalize(normal + TILT * tangents[side]), 0.0);
    gradient += tangents[side] * luminance(tilted.rgb - untilted) / TILT;
  }
  return gradient;
}
#endif

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  Surface surface = surface_at(pixel);
  vec3 position = position_of_pixel(pixel), eye = toward_eye(position), gradient = vec3(0.0);
  fade_following_levels(position, (float(interleaved_index(texel, view.sample_index)) + 0.5) / 16.0);
  vec3 origin = ray_origin(position, surface.true_normal, eye);
  Shaded at = make_Shaded(position, origin, eye, level_at(position).cell, pixel_size_at(depth_at(pixel)), vec4(0.0));
#if !TRACED
  IrradianceSH irradiance_sh = irradiance_sh_at(position, surface.true_normal);
  at.cached = evaluate_irradiance(irradiance_sh, surface.smooth_normal, 0.0);
  gradient = cached_gradient(irradiance_sh, surface.smooth_normal, at.cached.rgb);
#endif
  Sums sums = gather_rays(texel, at, surface);
  float sky_visibility = sums.diffuse.a / max(sums.irradiance_gradient.a, 1e-9);
  out_guide = vec4(surface.smooth_normal, depth_at(pixel));
  out_diffuse = finite(sums.diffuse);
  out_irradiance_gradient = finite(sums.irradiance_gradient + vec4(gradient, 0.0));
  out_glossy = finite(params.rays.y > 0 ? sums.glossy : vec4(0.0, 0.0, 0.0, sky_visibility));
  out_sky = finite(sums.sky);
}
