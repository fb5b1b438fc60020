/* All the light that the fog adds in front of the opaque scene, and in alpha how much of the scene it hides. */
#include "gbuffer/depth.glsl"
#include "volumes/lookup.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 at = fog_coordinates(position_at(screen_uv, min(depth_at(pixel), slices.far)));
  transmittance = vec4(fog_transmittance(at), 1.0);
  light = vec4(fog_light_before(at), 1.0 - mean_of(transmittance.rgb));
#if SHAFTS
  light.rgb += texelFetch(shafts, pixel, 0).rgb;
#endif
}
