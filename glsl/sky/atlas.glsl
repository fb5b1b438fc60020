/* Latitude-longitude maps side by side in one texture, each with a border of one texel. `sky.levels` has their
 * corners and sizes. */
#include "lib/math.glsl"

vec2 latlong_from(vec3 direction)
{
  return vec2(atan(direction.y, direction.x + 1e-20) / TAU, atan(direction.z, length(direction.xy)) / PI) + 0.5;
}

vec3 direction_from_latlong(vec2 uv)
{
  vec2 angles = (uv - 0.5) * vec2(TAU, PI);
  return vec3(unit_circle(angles.x) * cos(angles.y), sin(angles.y));
}

vec3 atlas_lookup(sampler2D atlas, vec4 level, vec2 uv)
{
  return textureLod(atlas, (level.xy + uv * level.zw) / vec2(textureSize(atlas, 0)), 0.0).rgb;
}
