/* Lights the G-buffer with the lamps. */
#include "gbuffer/read.glsl"
#include "lib/instances.glsl"
#include "lighting/direct.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Reflected light = no_light();
  float visibility = 1.0;
  if (!is_background(depth_at(pixel))) {
    int light_sets = load_instance(instance_at(pixel)).light_sets;
    light = direct_light(surface_at(pixel), position_of_pixel(pixel), light_sets, visibility);
  }
  out_diffuse = finite(vec4(light.diffuse, visibility));
  out_specular = finite(vec4(light.specular, 0.0));
#if PENUMBRAS
  out_penumbras = finite(vec4(penumbras.xyz, penumbras.w / pixel_size_at(depth_at(pixel))));
#endif
#if TRANSLUCENCY
  out_transmitted = finite(vec4(light.transmitted, 0.0));
#endif
}
