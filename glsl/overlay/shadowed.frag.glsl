/* The layer with shadows: the share of the lamps' light that arrives. What faces away from a lamp is in its shadow. */
#include "lib/instances.glsl"
#include "light_culling/tiles.glsl"
#include "overlay/layer.glsl"
#include "shadows/visibility.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 position = position_of_pixel(pixel), normal = smooth_normal_at(pixel);
  int light_sets = load_instance(instance_at(pixel)).light_sets;
  float arriving = 1e-12, total = 1e-12;
  for (LightCursor cursor = first_light(); next_light(cursor) && !is_background(depth_at(pixel));) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, light_sets);
    float power = max(luminance(incident.irradiance), 0.0), facing = smoothstep(0.0, 0.25, dot(normal, incident.direction));
    arriving += power * facing * mean_of(light_visibility(light, position, true_normal_at(pixel), normal, power * facing > 0.0));
    total += power;
  }
  layer = finite(layer_at(pixel, arriving / total));
}
