/* The diffuse light with shadows over that without them, as a shadow catcher gives it. */
#include "gbuffer/read.glsl"
#include "lib/instances.glsl"
#include "lighting/direct.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  result = vec4(1.0);
  if (is_background(depth_at(pixel))) {
    return;
  }
  float visibility;
  int light_sets = load_instance(instance_at(pixel)).light_sets;
  vec3 unshadowed = direct_light(surface_at(pixel), position_of_pixel(pixel), light_sets, visibility).diffuse;
  vec3 lost = unshadowed - texelFetch(shadowed_diffuse, pixel, 0).rgb;
  vec3 whole = max(unshadowed + texelFetch(ambient_diffuse, pixel, 0).rgb, 1e-6);
  result = finite(vec4(clamp(1.0 - lost / whole, 0.0, 1.0), 1.0));
}
