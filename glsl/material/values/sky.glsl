/* Skies that are baked in materials/values/sky_*.py, and their sun. */
#include "material/values/projection.glsl"

/* A map covers one side of the sun. Square roots spend its texels near the sun's azimuth and near the horizon. */
vec3 sky_color(sampler2D map, vec3 direction, float sun_azimuth)
{
  vec2 around = rotate_by(direction.xy, unit_circle(-sun_azimuth));
  float latitude = asin(clamp(direction.z, -1.0, 1.0)) / (PI / 2.0); /* Cycles does not normalise it. */
  vec2 uv = vec2(sqrt(abs(angle_of(around.y, around.x)) / PI), 0.5 + 0.5 * sign(latitude) * sqrt(abs(latitude)));
  return textureLod(map, uv, 0.0).rgb;
}

/* `low` and `high` are the irradiance that the sun would give from its lowest and its highest point.
 * Light is gathered from a map of the world, which would miss the true disc: there it is wider, and as strong. */
vec3 sun_disc(vec3 direction, vec3 sun, float radius, float horizon, vec3 low, vec3 high)
{
  const float SMALLEST_MAPPED_RADIUS = 0.035;
  float drawn_radius = view.ray_type == RAY_CAMERA ? radius : max(radius, SMALLEST_MAPPED_RADIUS);
  direction = normalize_or(direction, vec3(0.0));
  float chord = 2.0 * sin(0.5 * drawn_radius), off_centre = distance(direction, sun) / chord;
  float height = (latitude_of(direction) - latitude_of(sun)) / drawn_radius;
  float limb = 0.4 + 0.6 * sqrt(max(1.0 - off_centre * off_centre, 0.0));
  bool is_on_disc = off_centre < 1.0 && latitude_of(sun) + height * radius > horizon;
  return is_on_disc ? mix(low, high, 0.5 + 0.5 * height) * limb / (PI * chord * chord) : vec3(0.0);
}
