/* What is seen through glass, found on the screen. The next layer supplies the far side of a solid:
 * Wyman 2005, "An Approximate Image-Space Approach for Interactive Refraction". */
#include "gbuffer/normals.glsl"
#include "lib/pyramid.glsl"
#include "sky/light.glsl"

ivec2 pixel_at(vec2 uv) { return clamp(ivec2(uv * view.size), ivec2(0), ivec2(view.size) - 1); }

/* Moves `position` to where a ray leaves this instance, and gives the normal there, facing inward. */
bool find_exit(inout vec3 position, vec3 direction, out vec3 normal)
{
  float inside = float(instance_index) + 0.5, length_inside = 0.0, reached = 0.0;
  float depth_rate = max(depth_of(direction), 0.3);
  normal = -direction;
  for (int i = 0; i < params.exit_steps; i++) {
    vec3 at = position + direction * length_inside;
    vec4 far_side = texelFetch(farther_layer, i == 0 ? ivec2(gl_FragCoord.xy) : pixel_at(uv_of(at)), 0);
    if (far_side.y == inside && !is_background(far_side.x)) {
      normal = direction_from_octahedral(far_side.zw);
      reached = max(length_inside, 1e-12);
      length_inside = max(length_inside + (far_side.x - depth_of(at)) / depth_rate * (i == 0 ? 1.0 : 0.7), 0.0);
    }
    else {
      length_inside = 0.5 * (length_inside + reached);
    }
  }
  position += direction * reached;
  return reached > 0.0;
}

/* The light that comes back along a ray, averaged over a cone of half-angle `spread`. */
vec3 seen_along(vec3 position, vec3 direction, float spread, float travelled)
{
  float roughness = sqrt(0.5 * spread), stride = pixel_size_at(depth_of(position));
  float growth = pow(8.0 * max_of(view.size), 1.0 / float(params.march_steps));
  float before = 0.0, after = 0.0;
  vec2 uv = gl_FragCoord.xy / view.size;
  bool has_crossed = false;
  for (int i = 0, halvings = 0; i < params.march_steps + 6 && halvings < 6; i++) {
    float along = has_crossed ? 0.5 * (before + after) : before + stride;
    vec3 at = position + direction * along;
    vec2 next = uv_of(at);
    if (any(notEqual(next, clamp01(next))) || depth_of(at) < view.near) {
      break;
    }
    float behind = depth_of(at) - depth_at(pixel_at(next));
    /* Far behind a surface, the ray has passed something in the foreground, not hit it. */
    bool is_hit = behind > 0.0 && (has_crossed || behind < 4.0 * stride);
    halvings += int(has_crossed);
    has_crossed = has_crossed || is_hit;
    before = is_hit ? before : along;
    after = is_hit ? along : after;
    uv = is_hit || (!has_crossed && behind < 0.0) ? next : uv;
    stride *= growth;
  }
  /* A ray that leaves the screen heading into the last surface that it passed would meet more of that surface. */
  ivec2 pixel = pixel_at(uv);
  float descent = -dot(direction, true_normal_at(pixel));
  float on_screen = has_crossed ? 1.0 : (is_background(depth_at(pixel)) ? 0.0 : clamp01(0.5 + descent / (2.0 * spread + 0.01)));
  float along = has_crossed ? after : before;
  float width = spread * (along + 0.3 * travelled) / pixel_size_at(depth_of(position + direction * along));
  vec4 seen = pyramid_blur(behind_layer, opaque_pyramid, uv, width) * on_screen;
  return seen.rgb + (1.0 - seen.a) * sky_radiance(direction, roughness);
}

/* Snell's law at each side, or a mirror where the light cannot leave. */
vec3 bend(vec3 direction, vec3 normal, float eta)
{
  vec3 refracted = refract(direction, normal, 1.0 / eta);
  return length_squared(refracted) > 0.0 ? refracted : reflect(direction, normal);
}

vec3 refracted_light(Surface surface, ShadingPoint point, vec3 position)
{
  float eta = point.is_backfacing ? 1.0 / surface.ior : surface.ior, alpha = square(surface.refraction_roughness);
  vec3 direction = bend(-point.incoming, surface.refraction_normal, eta), entry = position, exit_normal;
  vec3 tint = surface.refraction, mirrored = vec3(0.0);
  /* A facet tilted by alpha turns the ray by (1 - 1/eta) alpha going in, and (eta - 1) alpha coming out. */
  float spread = alpha * (surface.ior == 1.0 ? 0.7 : abs(1.0 - 1.0 / eta));
  if (!point.is_backfacing && find_exit(position, direction, exit_normal)) {
    float entering = 1.0 - dielectric_reflectance(clamp01(dot(surface.refraction_normal, point.incoming)), eta);
    float turned_back = dielectric_reflectance(clamp01(dot(exit_normal, -direction)), 1.0 / eta);
    turned_back = turned_back < 1.0 ? turned_back : 0.0; /* Then bend() follows the reflection itself. */
    tint *= min(surface.refraction / max(entering, 1e-3), 1.0);
    mirrored = turned_back * sky_radiance(reflect(direction, exit_normal), surface.refraction_roughness) * tint;
    tint *= 1.0 - turned_back;
    direction = bend(direction, exit_normal, 1.0 / eta);
    spread += alpha * abs(eta - 1.0);
  }
  if (spread < 1e-3 && dot(direction, point.incoming) < -0.999999) {
    vec4 behind = textureLod(behind_layer, uv_of(position), 0.0);
    return mirrored + tint * (behind.rgb + (1.0 - behind.a) * sky_radiance(direction, 0.0));
  }
  return mirrored + tint * seen_along(position, direction, spread, distance(entry, position));
}
