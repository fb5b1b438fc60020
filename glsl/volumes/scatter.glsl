/* Light that a medium turns toward the eye, for each unit of scattering. */
#include "lib/medium.glsl"
#include "shadows/visibility.glsl"

vec4 phase_of(vec4 weighted, vec3 scattering) { return weighted / max(mean_of(scattering), 1e-7); }

/* `blur` is the radius of the region that the point stands for: it tames the peak beside a small lamp. */
vec3 scattered_light(Light light, vec3 position, vec3 ray, vec4 phase, float blur)
{
  Incident incident = incident_light(light, position, -1);
  float distance2 = length_squared(light.position - position);
  float taming = is_sun(light) ? 1.0 : distance2 / (distance2 + blur * blur + 1e-20);
  vec3 lit = hard_visibility(light, position, incident.direction);
  return incident.irradiance * (light_texel(light.index, 7).x * taming * lit * phase_function(phase, dot(ray, incident.direction)));
}
