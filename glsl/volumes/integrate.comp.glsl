/* Walks each column of cells from the eye. At each edge between slices it stores the optical depth so far, and the
 * light that has been added: without the lamps', and with it. Hillaire 2015, "Physically Based and Unified Volumetric
 * Rendering in Frostbite". */
#include "media/slices.glsl"

#if LAMPS
/* The mean of the 2 x 2 depths that volumes/lamps.comp.glsl interleaves. */
vec3 lamps_in(ivec3 cell)
{
  vec3 size = vec3(textureSize(lamp_light, 0)), at = (vec3(cell) + 0.5) / size, sum = vec3(0.0);
  for (int i = 0; i < 4; i++) {
    sum += textureLod(lamp_light, at + vec3(vec2(i & 1, i >> 1) - 0.5, 0.0) / size, 0.0).rgb;
  }
  return 0.25 * sum;
}
#endif

void main()
{
  ivec2 column = ivec2(gl_GlobalInvocationID.xy);
  vec2 uv = (vec2(column) + 0.5) / view.size;
  if (max_of(uv) > 1.0) {
    return;
  }
  float stretch = distance(position_at(uv, 1.0), position_at(uv, 2.0));
  vec3 optical_depth = vec3(0.0), ambient_inscatter = vec3(0.0), all_light = vec3(0.0);
  for (int i = 0; i <= slices.count; i++) {
    imageStore(out_optical_depth, ivec3(column, i), vec4(min(optical_depth, 100.0), 0.0));
    imageStore(out_ambient_inscatter, ivec3(column, i), finite(vec4(ambient_inscatter, 0.0)));
    imageStore(out_light, ivec3(column, i), finite(vec4(all_light, 0.0)));

    ivec3 cell = ivec3(column, min(i, slices.count - 1));
    float span = (slice_edge(i + 1) - slice_edge(i)) * stretch;
    vec3 scattering = max(texelFetch(medium_scattering, cell, 0).rgb, 0.0);
    vec3 added_depth = max(texelFetch(medium_extinction, cell, 0).rgb, 0.0) * span;
    vec4 phase = texelFetch(medium_phase, cell, 0) / max(mean_of(scattering), 1e-7);
    vec4 ambient = textureLod(ambient_light, vec3(uv, (float(i) + 0.5) / float(slices.count)), 0.0);
    float anisotropy = clamp(ambient.a / max(mean_of(ambient.rgb), 1e-9), -1.0, 1.0) * mix(phase.x, phase.z, phase.y);
    vec3 source = max(ambient.rgb, 0.0) * max(1.0 + 1.5 * anisotropy, 0.0) * scattering;
    source += max(texelFetch(medium_emission, cell, 0).rgb, 0.0);
    /* The mean transmittance within the slice, by its series where the quotient would cancel. */
    vec3 within = mix((1.0 - exp(-added_depth)) / max(added_depth, 1e-9), 1.0 - 0.5 * added_depth, lessThan(added_depth, vec3(0.01)));
    vec3 weight = exp(-optical_depth) * within * span;
    ambient_inscatter += source * weight;
#if LAMPS
    source += lamps_in(cell);
#endif
    all_light += source * weight;
    optical_depth += added_depth;
  }
}
