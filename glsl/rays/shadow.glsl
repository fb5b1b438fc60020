/* Shadows by rays: the reference for the shadow maps. */
#include "lights/table.glsl"
#include "bvh/transmittance.glsl"

vec3 traced_visibility(Light light, vec3 position, vec3 face_normal, vec2 noise)
{
  vec3 toward = is_sun(light) ? light.axes[2] : light.position - position;
  mat3 axes = is_area(light) ? light.axes : basis_around(normalize(toward));
  vec3 lit = vec3(0.0);
  float total = 0.0;
  for (int i = 0; i < shadows.rays; i++) {
    vec2 disk = unit_circle(TAU * (noise.x + GOLDEN_STEP * float(i))) * sqrt((float(i) + noise.y) / float(shadows.rays));
    vec3 ray = toward + axes * vec3(on_outline(light, disk) * light.half_size, 0.0);
    /* Parts of the light under the horizon give nothing, and so hide nothing. */
    float weight = max(dot(normalize(ray), face_normal), 0.0) + 1e-4;
    ShadowRay toward_light = shadow_ray(position, face_normal, 1e-4 * length(position), kept_on_side(normalize(ray), face_normal, 1.0), is_sun(light) ? UNLIMITED_REACH : length(ray));
    toward_light.blockers = int(light_texel(light.index, 7).y);
    lit += weight * transmittance(toward_light);
    total += weight;
  }
  return lit / total;
}
