/* Adds a run of the table `vpls` to harmonics like the probes'. Nothing shadows them. */
#include "gi/sequence.glsl"
#include "lib/sh.glsl"

void add_vpls(vec3 position, vec3 face_normal, inout vec4 harmonics[9])
{
#if INTERLEAVED
  int run = 16 * view.sample_index + interleaved_index(ivec2(gl_FragCoord.xy), view.sample_index);
#else
  int run = view.sample_index;
#endif
  int first = run * rsm.taps, last = textureSize(vpls, 0).y - 1, i = 0;
  vec3 point = position + (view.origin - rsm.anchor);
  do {
    int index = (first + i) & last;
    vec3 offset = texelFetch(vpls, ivec2(0, index), 0).xyz - point, direction = normalize_or(offset, face_normal);
    float facing = max(-dot(direction, texelFetch(vpls, ivec2(1, index), 0).xyz), 0.0) * step(0.0, dot(direction, face_normal));
    /* Each stands for a patch of surface, which bounds its light close by. */
    vec3 irradiance = texelFetch(vpls, ivec2(2, index), 0).rgb * (facing / (PI * float(rsm.taps) * (length_squared(offset) + square(rsm.radius))));
    float lobe[9];
    sh_rotate_zonal(SH_COSINE_LOBE, direction, lobe);
    for (int j = 0; j < 9; j++) {
      harmonics[j].rgb += irradiance * lobe[j];
    }
  } while (++i < rsm.taps);
}
