/* Reads the guides of render/denoising/denoiser.py. */
#include "lib/math.glsl"

ivec2 within_image(ivec2 pixel) { return clamp(pixel, ivec2(0), textureSize(guide_albedo, 0) - 1); }

/* Light is filtered without the surfaces' colours, so that textures stay sharp. The floor keeps black from dividing. */
vec3 modulation_at(ivec2 pixel) { return max(texelFetch(guide_albedo, pixel, 0).rgb, 0.0) + 0.02; }

/* How alike two pixels' surfaces are. */
float surface_weight(vec4 normal, vec3 albedo, ivec2 other)
{
  vec4 difference = texelFetch(guide_normal, other, 0) - normal;
  vec3 other_albedo = modulation_at(other);
  return exp(-24.0 * dot(difference, difference) - 2.0 * length_squared((other_albedo - albedo) / (other_albedo + albedo)));
}
