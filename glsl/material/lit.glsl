/* Nodes that evaluate the scene's light in the material itself. Passes that have no lights, such as shadows and the
 * capture of bounced light, compile the fallbacks at the end. */
#include "material/closures.glsl"

#if HAS_LIGHTS && defined(FRAGMENT_STAGE)

vec3 shader_to_rgb(Surface surface, ShadingPoint point)
{
  vec3 position = point.position - view.origin;
  float visibility;
  Reflected direct = direct_light(surface, position, object.light_sets, visibility);
  return surface.emission + radiance_of(surface, direct) + radiance_of(surface, forward_ambient_light(surface, position));
}

/* A cone of even brightness and half-angle size * 90 degrees, fading out over `fade` * 90 degrees more. */
void add_toon(inout Surface surface, ShadingPoint point, vec3 color, float size, float fade, vec3 normal, bool is_glossy)
{
  normal = normalize_or(normal, point.normal);
  vec3 axis = is_glossy ? reflect(-point.incoming, normal) : normal, position = point.position - view.origin;
  float inner = clamp(size, 1e-5, 1.0) * PI / 2.0, width = max(clamp01(fade) * PI / 2.0, 1e-5);
  float outer = min(inner + width, PI / 2.0), solid_angle = TAU * max(1.0 - cos(outer), 1e-7);
  vec3 gathered = vec3(0.0);
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    Light light = load_light(cursor.index);
    Incident incident = incident_light(light, position, object.light_sets);
    float angle = acos(clamp(dot(axis, incident.direction), -1.0, 1.0)), blur = max(incident.spread, 1e-4);
    float inside = clamp01((inner + width + blur - angle) / (width + 2.0 * blur)) * step(0.0, dot(normal, incident.direction));
    gathered += incident.irradiance * inside * light_visibility(light, position, point.true_normal, point.normal, inside > 0.0);
  }
  float mean_intensity = (1.0 - cos(min(inner + 0.5 * width, outer))) * TAU / solid_angle;
  vec3 ambient = mix(sky_radiance(axis, sqrt(outer / PI)), sky_irradiance(axis), square(sin(outer)));
  surface.emission += max(color, 0.0) * (gathered / solid_angle + ambient * mean_intensity);
}

#else

vec3 shader_to_rgb(Surface surface, ShadingPoint point) { return surface.emission; }

void add_toon(inout Surface surface, ShadingPoint point, vec3 color, float size, float fade, vec3 normal, bool is_glossy)
{
  add_diffuse(surface, color, 0.0, normal);
}

#endif
