/* Keeps the texels whose pixels show a surface. */
#include "gi/lattice.glsl"

void main()
{
  if (is_background(depth_at(gathering_pixel(ivec2(gl_FragCoord.xy))))) {
    discard;
  }
}
