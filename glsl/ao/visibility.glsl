/* The share of cosine-weighted directions that the depth buffer leaves open.
 * Therrien et al. 2023, "Screen Space Indirect Lighting with Visibility Bitmask", with sectors of equal weight under
 * the integral of Jimenez et al. 2016, "Practical Real-Time Strategies for Accurate Indirect Occlusion". */
#include "lib/noise.glsl"
#include "gbuffer/depth.glsl"

struct GtaoQuery {
  vec3 position;
  vec3 normal;
  vec3 true_normal;
  float reach;
  bool fades; /* Occluders count for less with distance. */
  int only_instance; /* Or -1 for all. */
  int slices;
};

#ifdef FRAGMENT_STAGE

/* The weight of the directions from the eye's to `angle` within one half of a slice, whose normal is at `tilt`. */
float arc_weight(float angle, float tilt, vec2 tilt_circle)
{
  return 0.25 * (tilt_circle.x - cos(2.0 * angle - tilt) + 2.0 * angle * tilt_circle.y);
}

uint sectors_from(float share) { return share >= 1.0 ? 0u : 0xffffffffu << uint(max(share, 0.0) * 32.0); }

float gtao_visibility(GtaoQuery query)
{
  const int STEPS = 8;
  vec3 position = world_to_view(query.position), eye = world_to_view(toward_eye(query.position));
  vec3 normal = world_to_view(query.normal), face_normal = world_to_view(query.true_normal);
  normal = normalize(normal + eye * max(0.02 - dot(normal, eye), 0.0));
  float pixel_size = pixel_size_at(-position.z);
  float reach_pixels = min(query.reach / pixel_size, 0.5 * max_of(view.size));
  /* The depth buffer does not tell how thick things are. */
#if THIN_OCCLUDERS
  float thickness = occluders.thickness;
#else
  float thickness = 0.6 * reach_pixels * pixel_size;
#endif
  vec2 noise = sample_noise(gl_FragCoord.xy, 11);

  float hidden = 0.0, total = 1e-9;
  for (int half_slice = 0; half_slice < 2 * query.slices; half_slice++) {
    vec2 heading = unit_circle(PI * (float(half_slice) + noise.x) / float(query.slices));
    vec3 sideways = normalize(vec3(heading, 0.0) - eye * dot(eye.xy, heading));
    vec2 projected = vec2(dot(normal, eye), dot(normal, sideways)), tilt_circle = normalize(projected);
    float tilt = atan(projected.y, projected.x), horizon = tilt + PI / 2.0;
    float whole = max(arc_weight(horizon, tilt, tilt_circle), 1e-6), covered = 0.0;
    uint sectors = 0u;
    for (int i = 0; i < STEPS; i++) {
      float along = (float(i) + fract(noise.y + GOLDEN_STEP * float(half_slice))) / float(STEPS);
      ivec2 pixel = ivec2(floor(gl_FragCoord.xy + heading * (1.0 + along * along * reach_pixels)));
      pixel = clamp(pixel, ivec2(0), ivec2(view.size) - 1);
      vec2 found = texelFetch(gbuffer_depth, pixel, 0).rg;
      vec3 front = view_space_at(uv_of_pixel(pixel), found.x) - position;
      /* Clip the occluder, from its front to `thickness` behind that, to the sphere of reach. */
      float height = dot(front, eye), aside = sqrt(max(length_squared(front) - height * height, 1e-20));
      float chord = sqrt(max(square(query.reach) - aside * aside, 0.0));
      float top = min(height, chord), bottom = max(height - thickness, -chord);
      bool occludes = top > bottom && dot(front, face_normal) > 0.02 * aside + 0.1 * pixel_size && !is_background(found.x) &&
                      (query.only_instance < 0 || int(found.y) == query.only_instance);
      vec2 angles = min(vec2(atan(aside, top), atan(aside, bottom)), horizon);
      float rounding = noise.x / 32.0;
      float first = arc_weight(angles.x, tilt, tilt_circle) / whole, last = arc_weight(angles.y, tilt, tilt_circle) / whole;
      uint added = occludes ? sectors_from(first + rounding) & ~sectors_from(last + rounding) & ~sectors : 0u;
      sectors |= added;
      covered += float(bitCount(added)) * (query.fades ? clamp01(1.0 - length(vec2(aside, top)) / query.reach) : 1.0);
    }
    float weight = whole * length(projected);
    hidden += weight * covered / 32.0;
    total += 1.0;
  }
  /* The weights average 1/2. Dividing by that, not by their noisy sum, keeps the mean free of bias. */
  return 1.0 - 2.0 * hidden / total;
}

#endif
