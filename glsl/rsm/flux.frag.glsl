/* The power that each texel of the maps reflects, and the area of its surface; and its weight as a virtual point
 * light (VPL), which is greater in the finer levels of voxels and around the camera. */
#include "lights/table.glsl"
#include "voxels/trace.glsl"

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec4 place = texelFetch(rsm_places, texel, 0), normal = texelFetch(rsm_normals, texel, 0), color = texelFetch(rsm_colors, texel, 0);
  Light light = load_light(max(int(normal.w), 0));
  /* The map is drawn from the light's centre, so it takes the light as a point. */
  light.half_size *= is_sun(light) || is_area(light) ? 1.0 : 0.0;
  Incident incident = incident_light(light, place.xyz, int(color.a));
  float unsoftened = is_area(light) ? 1.0 / max(1.0 - square(incident.spread), 1e-4) : 1.0;
  vec3 flux = incident.irradiance * color.rgb * (place.w * unsoftened * light.factors.x);
  vec3 toward = normal.w < 0.0 ? normalize_or(params.eye - place.xyz, normal.xyz) : incident.direction;
  out_flux = place.w > 0.0 ? vec4(normal.w < 0.0 ? vec3(0.0) : flux, place.w / max(dot(toward, normal.xyz), 0.25)) : vec4(0.0);
  float fineness = pow(min(params.cell / level_at(place.xyz).cell, 1.0), 3.0);
  float nearness = 1.0 / (1.0 + length_squared((place.xyz - params.focus) * params.falloff));
  out_weight = vec4(mean_of(abs(out_flux.rgb)) * fineness * nearness);
}
