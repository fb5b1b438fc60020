/* One part of the opaque scene, as the fog leaves it. A shadow catcher keeps its colours, but has no light. */
#include "gbuffer/read.glsl"
#include "lib/instances.glsl"
#include "outputs/parts.glsl"

vec3 texel_of(sampler2D image) { return texelFetch(image, min(ivec2(gl_FragCoord.xy), textureSize(image, 0) - 1), 0).rgb; }

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel));
  bool is_catcher = is_surface && is_shadow_catcher(instance_at(pixel));
  Reflected light = make_Reflected(texel_of(light_diffuse), texel_of(light_specular), texel_of(light_transmitted));
  vec3 value = part_of(surface_at(pixel), toward_eye(position_of_pixel(pixel)), light);
  value = is_surface && !(is_catcher && is_light_part()) ? value : texel_of(background);
  result = vec4(finite(value * texel_of(fog_transmittance)) * params.gain, 1.0);
}
