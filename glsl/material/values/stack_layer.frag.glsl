/* Copies an image into a layer of a stack. */
#include "material/values/srgb.glsl"

void main()
{
  color = texture(image, screen_uv);
#if STORES_SRGB
  color.rgb = srgb_encoded(color.rgb);
#endif
}
