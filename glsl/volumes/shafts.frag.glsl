/* The lamps' light in the fog, marched for each pixel through the part of its ray that each lamp reaches. */
#include "gbuffer/depth.glsl"
#include "light_culling/tiles.glsl"
#include "volumes/collisions.glsl"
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

/* A pixel's ray through one column of cells. */
struct FogRay {
  ivec2 place;
  Column column;
  vec3 start; /* At slices.near. */
  vec3 direction;
  float stretch; /* Metres along it for each metre of depth. */
  vec3 to_column; /* From it to the middle of the column, at a depth of 1. */
};

float slices_along(FogRay ray, float along) { return slices_before(ray.column, slices.near + along / ray.stretch); }

/* The balance heuristic joins two ways to place the steps: evenly in the angle that the lamp sees (Kulla and Fajardo
 * 2012, "Importance Sampling Techniques for Path Tracing in Participating Media"), and evenly in opacity, which finds
 * the skin of a dense volume. */
vec3 march_light(Light light, FogRay ray, vec2 span, float jitter)
{
  float closest = dot(light.position - ray.start, ray.direction);
  float aside = sqrt(length_squared(ray.start + ray.direction * closest - light.position) + light.half_size.x * light.half_size.y + 1e-10);
  vec2 angles = atan((span - closest) / aside);
  vec2 left = vec2(mean_of(column_transmittance(ray.place, slices_along(ray, span.x))), mean_of(column_transmittance(ray.place, slices_along(ray, span.y))));
  float opacity = left.x - left.y;
  int steps = span.y > span.x && opacity > 0.0 ? params.steps : 0;
  int by_opacity = is_sun(light) ? steps : int(float(steps) * max(params.least_by_opacity, 0.7 * opacity / max(left.x, 1e-9)) + 0.5);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < steps; i++) {
    float along = closest + aside * tan(mix(angles.x, angles.y, (float(i - by_opacity) + jitter) / float(max(steps - by_opacity, 1))));
    float before = slices_along(ray, along);
    if (i < by_opacity) {
      before = find_collision(ray.place, left.x - opacity * (float(i) + jitter) / float(by_opacity));
      along = (depth_in_column(ray.column, before) - slices.near) * ray.stretch;
    }
    ivec3 cell = ivec3(ray.place, min(int(before), slices.count - 1));
    vec3 scattering = max(texelFetch(medium_scattering, cell, 0).rgb, 0.0), through = column_transmittance(ray.place, before);
    scattering *= float(before > 0.0 && before < float(slices.count));
    vec3 extinction = max(texelFetch(medium_extinction, cell, 0).rgb, 0.0);
    float density = float(by_opacity) * mean_of(through * extinction) / opacity;
    density += is_sun(light) ? 0.0 : float(steps - by_opacity) * aside / max((angles.y - angles.x) * (square(aside) + square(along - closest)), 1e-20);
    vec4 phase = phase_of(texelFetch(medium_phase, cell, 0), scattering);
    /* The pixel's own ray keeps shafts sharp. Beside the column's, though, it would be above a dense skin or far under it. */
    float scale = view.is_orthographic != 0 ? 1.0 : slices.near + along / ray.stretch;
    float cell_thickness = mean_of(extinction) * scale * length(slices.right) / float(textureSize(fog_optical_depth, 0).x);
    vec3 position = ray.start + ray.direction * along + ray.to_column * scale * smoothstep(0.05, 0.2, cell_thickness);
    sum += scattered_light(light, position, ray.direction, phase, 0.0) * scattering * through / max(density, 1e-20);
  }
  return sum;
}

void main()
{
  float far = min(depth_at(ivec2(gl_FragCoord.xy)), slices.far);
  vec3 end = position_at(screen_uv, far);
  vec2 uv = in_slices(end).xy, size = vec2(textureSize(fog_optical_depth, 0).xy);
  FogRay ray;
  /* Over an image's samples, this filters between the four nearest columns. */
  vec2 between = sample_noise(gl_FragCoord.xy, 5) - 0.5;
  ray.place = ivec2(clamp(uv * size + between * params.spread, vec2(0.0), size - 1.0));
  ray.column = load_column(ray.place);
  vec2 aside = (vec2(ray.place) + 0.5) / size - uv;
  ray.to_column = slices.right * aside.x + slices.up * aside.y;
  /* From the eye that was sliced: through a lens, this sample's own ray would leave the column. */
  ray.direction = view.is_orthographic != 0 ? slices.forward : normalize(end + (view.origin - slices.origin));
  ray.stretch = 1.0 / dot(ray.direction, slices.forward);
  ray.start = end - ray.direction * (far - slices.near) * ray.stretch;
  float jitter = fract(gradient_noise(floor(gl_FragCoord.xy)) + (float(view.sample_index) + 0.5) / float(view.sample_count));
  vec3 sum = vec3(0.0);
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    Light light = load_light(cursor.index);
    vec2 span = vec2(slice_edge(ray.column, 0), min(far, slice_edge(ray.column, slices.count)));
    span = (span - slices.near) * ray.stretch;
    sum += march_light(light, ray, is_sun(light) ? span : within_light(light, ray.start, ray.direction, span), jitter);
  }
  shafts = finite(vec4(sum, 0.0));
}
