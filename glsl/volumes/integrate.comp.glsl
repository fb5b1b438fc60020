/* Walks each column of cells from the eye. At each edge between slices it stores the light that has been added so far:
 * without the lamps', and with it. Hillaire 2015, "Physically Based and Unified Volumetric Rendering in Frostbite". */
#include "media/slices.glsl"
#include "volumes/directions.glsl"
#if MULTIPLE_SCATTERING
#  include "media/regions.glsl"

/* The light that the volumes themselves send to a point, as a medium there scatters it toward `eye`. */
vec3 light_from_volumes(vec3 position, vec3 eye, float g)
{
  vec3 sum = vec3(0.0);
  for (int region = 0; region < attenuation.count; region++) {
    vec3 at = in_region(region, position), fluence = region_texel(gathered_fluence, region, at).rgb;
    vec3 flux = region_texel(gathered_flux, region, at).xyz / max(mean_of(fluence), 1e-9);
    sum += max_of(abs(at - 0.5)) < 0.51 ? fluence * lobe_toward(g * flux, eye, 0.9) : vec3(0.0);
  }
  return sum;
}
#endif

#if LAMPS
/* The mean of the 2 x 2 depths that volumes/lamps.comp.glsl interleaves. */
vec3 lamps_in(ivec3 cell)
{
  vec3 size = vec3(textureSize(lamp_light, 0)), at = (vec3(cell) + 0.5) / size;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    sum += textureLod(lamp_light, at + vec3(vec2(i & 1, i >> 1) - 0.5, 0.0) / size, 0.0);
  }
  return sum.rgb / max(sum.a, 1e-3);
}
#endif

void main()
{
  ivec2 place = ivec2(gl_GlobalInvocationID.xy);
  vec2 uv = (vec2(place) + 0.5) / view.size;
  if (max_of(uv) > 1.0) {
    return;
  }
  Column column = load_column(place);
  vec3 eye = toward_eye(position_at(uv, 1.0));
  float stretch = distance(position_at(uv, 1.0), position_at(uv, 2.0)), near = slice_edge(column, 0);
  float opacity = 1.0 - mean_of(exp(-texelFetch(fog_optical_depth, ivec3(place, slices.count), 0).rgb));
  vec3 through = vec3(1.0), ambient_inscatter = vec3(0.0), all_light = vec3(0.0);
  for (int i = 0; i <= slices.count; i++) {
    imageStore(out_ambient_inscatter, ivec3(place, i), finite(vec4(ambient_inscatter, 0.0)));
#if LAMPS
    imageStore(out_light, ivec3(place, i), finite(vec4(all_light, 0.0)));
#endif
    ivec3 cell = ivec3(place, min(i, slices.count - 1));
    float far = slice_edge(column, i + 1), span = (far - near) * stretch, middle = 0.5 * (near + far);
    vec3 scattering = max(texelFetch(medium_scattering, cell, 0).rgb, 0.0);
    vec3 added_depth = max(texelFetch(medium_extinction, cell, 0).rgb, 0.0) * span, behind = through * exp(-added_depth);
    float g = mean_cosine(texelFetch(medium_phase, cell, 0), scattering);

    vec3 coarse = vec3(uv, slice_share(middle)), ambient = max(textureLod(ambient_light, coarse, 0.0).rgb, 0.0);
    float ahead = clamp(-dot(textureLod(ambient_gradient, coarse, 0.0).xyz, eye) / max(mean_of(ambient), 1e-9), -1.0, 1.0);
    float hidden = (1.0 - 0.5 * mean_of(through + behind)) / max(opacity, 1e-9);
    vec3 incident = ambient * max(1.0 + 1.5 * ahead * g, 0.0) * textureLod(ambient_visibility, vec3(uv, hidden), 0.0).rgb;
#if MULTIPLE_SCATTERING
    incident += light_from_volumes(position_at(uv, middle), eye, g);
#endif
    vec3 source = incident * scattering + max(texelFetch(medium_emission, cell, 0).rgb, 0.0);
    vec3 weight = through * mean_transmittance(added_depth) * span;
    ambient_inscatter += source * weight;
#if LAMPS
    all_light += (source + lamps_in(cell) * scattering) * weight;
#endif
    through = behind;
    near = far;
  }
}
