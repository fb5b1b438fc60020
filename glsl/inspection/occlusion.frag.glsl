#include "inspection/colors.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  color = shown(is_background(depth_at(pixel)) ? vec3(0.0) : texelFetch(occlusion, pixel, 0).rrr);
}
