/* An image without the shadow catchers or, with params.keeps_catchers, only on them. In that case, alpha tells a
 * catcher, or with params.marks_background the background. */
#include "gbuffer/depth.glsl"
#include "lib/instances.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool is_surface = !is_background(depth_at(pixel)), is_catcher = is_surface && is_shadow_catcher(instance_at(pixel));
  vec4 seen = texelFetch(image, min(pixel, textureSize(image, 0) - 1), 0);
  bool is_marked = params.marks_background != 0 ? !is_surface : is_catcher;
  color = params.keeps_catchers != 0 ? vec4(is_catcher ? seen.rgb : vec3(0.0), is_marked) : (is_catcher ? vec4(0.0) : seen);
}
