/* The lamps' light in the fog, marched for each pixel through the part of its ray that each lamp reaches. */
#include "gbuffer/depth.glsl"
#include "light_culling/tiles.glsl"
#include "volumes/lookup.glsl"
#include "volumes/scatter.glsl"

/* Narrows `span`, a range of distances along a ray, to a lamp's sphere, and to its cone or its front. */
vec2 within_light(Light light, vec3 start, vec3 ray, vec2 span)
{
  vec3 offset = start - light.position, axis = -light.axes[2];
  float closest = -dot(offset, ray), chord = sqrt(max(square(light.range) - length_squared(offset + ray * closest), 0.0));
  span = vec2(max(span.x, closest - chord), min(span.y, closest + chord));

  float cosine = light_texel(light.index, 7).z;
  if (cosine < 0.0) {
    return span;
  }
  /* The cone starts behind the lamp, so that it also holds the cones of the bulb's edge. */
  offset += axis * (is_area(light) ? 0.0 : light.half_size.x * inversesqrt(1.0001 - cosine * cosine));
  float ahead = dot(offset, axis), rate = dot(ray, axis), crossing = -ahead / (abs(rate) > 1e-9 ? rate : 1e-9);
  span = rate >= 0.0 ? vec2(max(span.x, crossing), span.y) : vec2(span.x, min(span.y, crossing));
  float c2 = cosine * cosine, a = rate * rate - c2, b = rate * ahead - c2 * dot(offset, ray);
  float discriminant = b * b - a * (ahead * ahead - c2 * length_squared(offset));
  if (cosine == 0.0 || abs(a) < 1e-6) {
    return span;
  }
  vec2 roots = (-b + vec2(-1.0, 1.0) * sign(a) * sqrt(max(discriminant, 0.0))) / a;
  /* A ray that is steeper than the cone's side stays inside it on one side of a root. */
  roots = a < 0.0 ? roots : (rate > 0.0 ? vec2(roots.y, 1e30) : vec2(-1e30, roots.x));
  return vec2(max(span.x, roots.x), min(span.y, roots.y));
}

void main()
{
  float far = min(depth_at(ivec2(gl_FragCoord.xy)), slices.far);
  vec3 start = position_at(screen_uv, slices.near), ray = -toward_eye(position_at(screen_uv, slices.far));
  float stretch = 1.0 / depth_of(ray), last_share = slice_share(far);
  vec3 sum = vec3(0.0);
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    Light light = load_light(cursor.index);
    vec2 span = vec2(0.0, (far - slices.near) * stretch);
    span = is_sun(light) ? span : within_light(light, start, ray, span);
    /* Even steps in the angle that the lamp sees. Kulla and Fajardo 2012, "Importance Sampling Techniques for Path
     * Tracing in Participating Media". A sun takes the slices' own spacing. */
    float closest = dot(light.position - start, ray);
    float aside = sqrt(length_squared(start + ray * closest - light.position) + light.half_size.x * light.half_size.y + 1e-10);
    vec2 angles = atan((span - closest) / aside);
    float jitter = fract(gradient_noise(floor(gl_FragCoord.xy)) + (float(view.sample_index) + 0.5) / float(view.sample_count));
    int steps = span.y > span.x ? params.steps : 0;
    for (int i = 0; i < steps; i++) {
      float share = (float(i) + jitter) / float(steps), tangent = tan(mix(angles.x, angles.y, share));
      float along = closest + aside * tangent, stands_for = (angles.y - angles.x) * aside * (1.0 + tangent * tangent);
      if (is_sun(light)) {
        along = (slice_depth(share * last_share) - slices.near) * stretch;
        stands_for = last_share * slices.bend * (along + (slices.far - slices.near) * stretch / (exp(slices.bend) - 1.0));
      }
      vec3 position = start + ray * along, at = fog_coordinates(position);
      vec3 cell = vec3(at.xy, floor(at.z * float(slices.count + 1) - 0.5));
      vec3 scattering = max(textureLod(medium_scattering, cell, 0.0).rgb, 0.0);
      vec4 phase = phase_of(textureLod(medium_phase, cell, 0.0), scattering);
      sum += scattered_light(light, position, ray, phase, 0.0) * scattering * fog_transmittance(at) * (stands_for / float(steps));
    }
  }
  shafts = finite(vec4(sum, 0.0));
}
