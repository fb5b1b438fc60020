/* Shows what the caches hold: one of SHOWS_PROBES, SHOWS_VOXELS, SHOWS_LPV and SHOWS_HITS. */
#include "gbuffer/normals.glsl"
#include "gi/lookup.glsl"
#if SHOWS_VOXELS
#include "voxels/light.glsl"
#endif

#if SHOWS_PROBES
/* Each probe as a white ball in its own light; one that was dropped is small and red. */
void show_probes(ProbeGrid grid, vec3 origin, vec3 direction, inout float nearest, inout vec3 shown)
{
  vec3 start = in_grid(grid, origin) + 0.5, heading = in_grid(grid, origin + direction) + 0.5 - start;
  heading = mix(heading, vec3(1e-9), lessThan(abs(heading), vec3(1e-9)));
  vec3 low = -start / heading, high = (vec3(grid.size) - start) / heading;
  float along = max(max_of(min(low, high)), 0.0), nudge = 1e-3 / length(heading);
  for (int i = 0; i < grid.size.x + grid.size.y + grid.size.z && along < min(nearest, min_of(max(low, high))); i++) {
    vec3 cell = clamp(floor(start + heading * (along + nudge)), vec3(0.0), vec3(grid.size - 1));
    along = max(min_of((cell + step(0.0, heading) - start) / heading), along + nudge);
    vec4 probe = probe_position(grid, ivec3(cell));
    float radius = min_of(spacing_of(grid)) * (probe.w > 0.0 ? 0.1 : 0.04), middle = dot(probe.xyz - origin, direction);
    float chord = square(radius) - length_squared(origin + direction * middle - probe.xyz), front = middle - sqrt(max(chord, 0.0));
    if (chord > 0.0 && front > 4.0 * radius && front < nearest) {
      IrradianceSH irradiance_sh;
      for (int j = 0; j < 9; j++) {
        irradiance_sh.harmonics[j] = texelFetch(probe_harmonics, table_texel(9 * probe_index(grid, ivec3(cell)) + j), 0);
      }
      nearest = front;
      shown = probe.w > 0.0 ? diffuse_irradiance(irradiance_sh, normalize(origin + direction * front - probe.xyz)) : vec3(0.5, 0.0, 0.0);
    }
  }
}
#endif

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel));
  vec3 position = position_of_pixel(pixel), origin = position_at(uv_of_pixel(pixel), view.near), direction = -toward_eye(origin);
  vec3 shown = vec3(0.0);
#if SHOWS_PROBES
  float nearest = is_surface ? distance(position, origin) : 1e30;
  shown = is_surface ? 0.3 * cached_light(position, normal_at(pixel)) : vec3(0.0);
  for (int i = 0; i < probes.grids; i++) {
    show_probes(load_grid(i), origin, direction, nearest, shown);
  }
#elif SHOWS_VOXELS
  VoxelHit hit = trace_voxels(origin, vec3(0.0), direction, 1e30, 0u);
  shown = hit.surfel < 0 ? vec3(0.0) : texelFetch(surfel_radiance, table_texel(max(hit.surfel, 0)), 0).rgb;
#elif SHOWS_LPV
  /* The mean radiance in the cell in front of each surface, from the finest cascade that has one. */
  for (int i = lpv.count - 1; i >= 0; i--) {
    ivec3 cell = ivec3(floor(in_cascade(i, position + (view.origin - lpv.anchor)) + true_normal_at(pixel)));
    ivec2 texel = cascade_texel(i, clamp(cell, ivec3(0), lpv.size - 1));
    vec3 mean = vec3(texelFetch(lpv_red, texel, 0).a, texelFetch(lpv_green, texel, 0).a, texelFetch(lpv_blue, texel, 0).a);
    shown = is_surface && is_in_cascade(cell) ? mean : shown;
  }
#elif SHOWS_HITS
  /* Green where the screen answered, red for other surfaces, blue for the sky; grey where no ray was traced. */
  ivec2 texel = pixel / params.stride;
  float on_screen = texelFetch(hits, texel, 0).x, open = texelFetch(traced, texel, 0).a;
  shown = open < 0.0 ? vec3(0.1 * max(dot(normal_at(pixel), -direction), 0.0)) : vec3(clamp01(1.0 - on_screen - open), on_screen, open);
  shown = is_surface ? shown : vec3(0.0);
#endif
  color = finite(vec4(max(shown, 0.0), 1.0));
}
