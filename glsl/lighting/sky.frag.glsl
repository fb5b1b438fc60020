/* Lights the G-buffer with the sky, less what ambient occlusion hides. */
#include "gbuffer/read.glsl"
#include "sky/light.glsl"
#include "ao/apply.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Reflected light = no_light();
  if (!is_background(depth_at(pixel))) {
    Surface surface = surface_at(pixel);
    vec3 eye = toward_eye(position_of_pixel(pixel));
    light = sky_light(surface, eye);
#if OCCLUSION
    float visibility = texelFetch(occlusion, pixel, 0).r;
    light.diffuse *= visibility_with_bounces(visibility, surface.diffuse);
    light.specular *= specular_visibility(visibility, surface.specular, eye);
#endif
  }
  out_diffuse = finite(vec4(light.diffuse, 0.0));
  out_specular = finite(vec4(light.specular, 0.0));
#if TRANSLUCENCY
  out_transmitted = finite(vec4(light.transmitted, 0.0));
#endif
}
