/* Reads whole surfaces from the G-buffer, bound with GBuffer.bindings. */
#include "gbuffer/normals.glsl"

Surface surface_at(ivec2 pixel)
{
  Surface surface = unpack_surface(texelFetch(gbuffer_geometry, pixel, 0), texelFetch(gbuffer_colors, pixel, 0));
  vec4 emission = texelFetch(gbuffer_emission, pixel, 0);
  surface.emission = emission.rgb;
  surface.holdout = emission.a;
#if SECOND_LOBE || ANISOTROPY || HAIR
  unpack_gloss(texelFetch(gbuffer_gloss, pixel, 0), surface);
#endif
#if SHEEN || TRANSLUCENCY || SUBSURFACE || ROUGH_DIFFUSE
  unpack_scatter(texelFetch(gbuffer_scatter, pixel, 0), surface);
#endif
  return surface;
}
