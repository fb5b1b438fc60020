/* A lamp's light on hair, without rays. Zinke et al. 2008, "Dual Scattering Approximation for Fast Multiple Scattering
 * in Hair": light comes forward through the hair in front, and some comes back from the hair behind. */
#include "hair/bsdf.glsl"
#include "shadows/visibility.glsl"

const float FIBRE_SPACING = 25.0; /* In radii, along a ray through a groom. A shadow map cannot count them. */
const float BACKSCATTERED = 0.05; /* Little, as the indirect light also bounces among the fibres. */

/* What one fibre lets through. */
vec3 forward_share(Fibre fibre) { return fibre.kind == FIBRE_PRINCIPLED ? 0.85 * fibre.reflection.y * exp(-2.0 * fibre.transmission) : fibre.transmission; }

/* As Reflected.diffuse, and unshadowed. One sample must stand for the fibre's whole width. */
vec3 fibre_light(Surface surface, vec3 eye, Incident incident)
{
  const float BLUR = 0.3; /* Joins the places across the fibre. */
  Fibre fibre = widened(surface.fibre, incident.spread);
  bool is_principled = fibre.kind == FIBRE_PRINCIPLED;
  fibre.radial_roughness = max(fibre.radial_roughness, is_principled ? BLUR : 0.0);
  int places = is_principled ? 4 : 1;
  vec3 sum = vec3(0.0);
  for (int i = 0; i < places; i++) {
    fibre.offset = 0.5 * float(i) - 0.75;
    sum += fibre_scattering(fibre, eye, incident.direction, true).rgb / float(places);
  }
  vec3 back = clamp01(is_principled ? forward_share(fibre) : fibre_color(fibre));
  sum += fibre_color(fibre) * back * (BACKSCATTERED * cosine_of_sine(dot(fibre.tangent, incident.direction)) / PI);
  return incident.irradiance * sum / max(surface.diffuse, 1e-5);
}

#ifdef FRAGMENT_STAGE
/* The first thing that the light meets is taken as the start of the groom. What is far ahead then leaves no light. */
vec3 fibre_visibility(Fibre fibre, Light light, vec3 position, vec3 direction)
{
#  if SUN_SHADOWS || LOCAL_SHADOWS
  const float WIDTH = 2.0; /* Of the filter, in texels. */
  const int MOST_TAPS = 8;
  ShadowMap map = load_shadow_map(light.index);
  if (map.kind != MAP_NONE) {
    vec2 noise = sample_noise(gl_FragCoord.xy, light.index), spoke = unit_circle(TAU * noise.x);
    Receiver receiver = make_receiver(map, light, position, direction, direction, noise.x);
    mat3 sideways = basis_around(receiver.toward);
    float texel = shadow_texel_size(map, receiver.point), own = 3.0 * fibre.radius + WIDTH * texel;
    vec3 through = clamp(forward_share(fibre), 1e-3, 0.9), sum = vec3(0.0);
    int taps = min(shadows.filter_taps, MOST_TAPS);
    for (int i = 0; i < taps; i++) {
      spoke = rotate_by(spoke, GOLDEN_TURN);
      vec3 aside = sideways * vec3(spoke * (WIDTH * texel * sqrt((float(i) + noise.y) / float(taps))), 0.0);
      float depth = occluder_distance(receiver, occluder_toward(map, receiver.point + aside));
      sum += depth > own ? pow(through, vec3(1.0 + depth / (FIBRE_SPACING * fibre.radius))) : vec3(1.0);
    }
    return sum / float(taps) * shadow_tint(map, light, receiver, 1, noise);
  }
#  endif
  return vec3(1.0);
}
#endif
