/* Next-event estimation for emitting surfels, from the table `emitter_points` (render/gi/emitters.py), with multiple
 * importance sampling (MIS). Veach and Guibas 1995, "Optimally Combining Sampling Techniques". */
#include "lib/brdf.glsl"
#include "voxels/trace.glsl"

/* A surface that gathers light, and how many rays of each kind it sends. */
struct GatherPoint {
  vec3 origin;
  vec3 normal;
  mat3 frame; /* Of its lobe. */
  vec3 eye; /* In that frame. */
  vec2 alpha;
  float albedo; /* Of its lobe, under a reflectance of 1. */
  vec3 rays; /* Diffuse, glossy, and aimed at emitters. */
  float nearest; /* No point of an emitter counts as closer than this. */
};

/* The diffuse and the glossy lobe in a direction. Each integrates to 1, and is about how densely one ray covers it. */
vec2 bsdf_pdfs(GatherPoint gather_point, vec3 direction)
{
  vec3 local = direction * gather_point.frame, halfway = normalize(gather_point.eye + vec3(local.xy, max(local.z, 0.0)));
  vec2 alpha = gather_point.alpha;
  float facets = 1.0 / (PI * alpha.x * alpha.y * square(length_squared(vec3(halfway.xy / alpha, halfway.z))));
  float glossy = facets * smith_visibility(gather_point.eye, vec3(local.xy, max(local.z, 1e-4)), alpha) * local.z / gather_point.albedo;
  return vec2(max(dot(direction, gather_point.normal), 0.0) / PI, local.z > 0.0 ? glossy : 0.0);
}

/* The table's probability density, over solid angle, of the direction to a point of an emitter. */
float emitter_pdf(vec3 emission, bool from_back, float distance_to, float cosine)
{
  return luminance(emission) * (from_back ? emitters.back_share : 1.0) / emitters.power * square(distance_to) / max(cosine, 1e-4);
}

/* The power heuristic's weights for the rays toward emitters, of diffuse and of glossy light. Each counts as four rays,
 * since it is resampled from several candidates. */
vec2 mis_weights(GatherPoint gather_point, vec2 bsdf_pdf, float light_pdf)
{
  vec2 ratio = bsdf_pdf * gather_point.rays.xy / max(4.0 * gather_point.rays.z * light_pdf, 1e-20);
  return 1.0 / (1.0 + min(ratio * ratio, 1e20));
}

struct EmitterSample {
  vec3 direction;
  float distance;
  int surfel;
  vec3 diffuse; /* What it brings if nothing is in the way. */
  vec3 glossy;
};

/* Talbot et al. 2005, "Importance Resampling for Global Illumination". */
EmitterSample sample_emitter(GatherPoint gather_point, vec2 random, int candidates)
{
  EmitterSample emitter_sample = make_EmitterSample(gather_point.normal, 0.0, -1, vec3(0.0), vec3(0.0));
  float total = 0.0, chosen = 1.0, count = float(textureSize(emitter_points, 0).y);
  int i = 0;
  do {
    int entry = int(min((float(i) + random.y) / float(max(candidates, 1)) * count, count - 1.0));
    vec4 place = texelFetch(emitter_points, ivec2(0, entry), 0), normal = texelFetch(emitter_points, ivec2(1, entry), 0);
    vec3 emission = texelFetch(emitter_points, ivec2(2, entry), 0).rgb, offset = place.xyz - from_anchor(gather_point.origin);
    vec3 direction = normalize_or(offset, gather_point.normal);
    float cosine = -dot(direction, normal.xyz), density = max(emitter_pdf(emission, normal.w > 0.0, max(length(offset), gather_point.nearest), cosine), 1e-20);
    vec2 bsdf_pdf = bsdf_pdfs(gather_point, direction);
    vec2 weights = cosine > 0.0 ? bsdf_pdf * mis_weights(gather_point, bsdf_pdf, density) / density : vec2(0.0);
    float worth = luminance(emission) * (weights.x + 0.1 * weights.y) * (normal.w > 0.0 ? emitters.back_share : 1.0);
    total += worth;
    float odds = worth / max(total, 1e-30);
    if (random.x < odds) {
      emitter_sample = make_EmitterSample(direction, length(offset), int(place.w), emission * weights.x, emission * weights.y);
      chosen = worth;
    }
    random.x = random.x < odds ? random.x / odds : (random.x - odds) / max(1.0 - odds, 1e-9);
  } while (++i < candidates);
  float scale = total / (chosen * float(max(candidates, 1)));
  return make_EmitterSample(emitter_sample.direction, emitter_sample.distance, emitter_sample.surfel, emitter_sample.diffuse * scale, emitter_sample.glossy * scale);
}
