/* One bounce: each probe's light on the six faces of a cube (Mitchell et al. 2006, "Shading in Valve's Source Engine").
 * With params.later_bounces, those follow as a geometric series. */
#include "probes/grid.glsl"

void main()
{
  int index = min(invocation(), probes.count - 1), ray = 0;
  unused = vec4(0.0);
  vec4 faces[6] = vec4[6](vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
  do {
    int seen = int(texelFetch(probe_hits, table_texel(index * probe_rays() + ray), 0).r);
    vec4 radiance = vec4(texelFetch(surfel_radiance, table_texel(seen), 0).rgb, 1.0);
    vec3 direction = texelFetch(probe_directions, ivec2(ray, 0), 0).xyz;
    for (int axis = 0; axis < 3; axis++) {
      faces[2 * axis] += radiance * max(direction[axis], 0.0);
      faces[2 * axis + 1] += radiance * max(-direction[axis], 0.0);
    }
  } while (++ray < probe_rays());

  vec3 added[6], gain = vec3(0.0), earlier_gain = vec3(0.0);
  for (int i = 0; i < 6; i++) {
    ivec2 texel = table_texel(6 * index + i);
    faces[i] /= faces[i].a;
    vec3 before = texelFetch(probe_cubes, texel, 0).rgb;
    added[i] = max(faces[i].rgb - before, 0.0);
    gain += added[i];
    earlier_gain += before - texelFetch(earlier_cubes, texel, 0).rgb;
  }
  /* Where light has only just arrived it still grows, which says nothing about how it will fade. */
  vec3 ratio = clamp(gain / max(earlier_gain, 1e-9), 1e-6, 0.9);
  vec3 series = ratio * (1.0 - pow(ratio, vec3(params.later_bounces))) / (1.0 - ratio);
  for (int i = 0; i < 6; i++) {
    imageStore(out_cubes, table_texel(6 * index + i), finite(vec4(faces[i].rgb + added[i] * series, 0.0)));
  }
}
