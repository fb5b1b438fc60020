/* One step up the pyramid: this level's share, plus everything wider. */

#include "lib/math.glsl"
#include "post/enlarge.glsl"

void main()
{
  result = finite(texture(level, screen_uv) * params.share + enlarged(wider, screen_uv) * params.wider_share);
}
