/* The radiance of each surfel, and the part of its light that is not the lamps'. After the surfels, the table has
 * the sky in each of the probes' directions. */
#include "probes/grid.glsl"
#include "sky/light.glsl"
#include "voxels/surfels.glsl"

vec3 lamp_light(int index)
{
  ivec2 texel = table_texel(index >> 1);
  return params.lamps * ((index & 1) == 0 ? texelFetch(upper_light, texel, 0).rgb : texelFetch(lower_light, texel, 0).rgb);
}

vec3 probe_light(int index)
{
  uvec4 link = texelFetch(probe_links, table_texel(index), 0);
  vec4 near = unpackUnorm4x8(link.x), far = unpackUnorm4x8(link.y);
  int first = int(link.z), face = int(link.w & 7u), row = 6 * int((link.w >> 3u) & 255u), slice = 6 * int(link.w >> 11u);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; i++) {
    int entry = 6 * (first + (i & 1)) + (i >> 1) * row + face;
    sum += near[i] * texelFetch(probe_cubes, table_texel(entry), 0).rgb + far[i] * texelFetch(probe_cubes, table_texel(entry + slice), 0).rgb;
  }
  return sum / max(dot(near + far, vec4(1.0)), 1e-6);
}

vec3 ambient_light(int index)
{
#if HAS_EMITTERS
  return probe_light(index) + params.emitters * texelFetch(emitter_light, table_texel(index), 0).rgb;
#else
  return probe_light(index);
#endif
}

void main()
{
  int index = min(invocation(), max(params.surfels - 1, 0));
  uvec4 surfel_material = load_surfel_material(index);
  vec4 albedo = albedo_of(surfel_material);
  vec3 ambient = ambient_light(index), arriving = ambient + lamp_light(index);
#if TRANSLUCENCY
  arriving = mix(arriving, ambient_light(index ^ 1) + lamp_light(index ^ 1), albedo.a);
#endif
  /* Alpha tells surfaces from the sky. */
  vec4 radiance = vec4(params.emission * emission_of(surfel_material) + albedo.rgb * arriving, 1.0);
  vec3 direction = probe_direction(invocation() - params.surfels);
  out_radiance = finite(invocation() < params.surfels ? radiance : vec4(sky_radiance(direction, params.sky_blur), 0.0));
  out_ambient = finite(vec4(ambient, 0.0));
}
