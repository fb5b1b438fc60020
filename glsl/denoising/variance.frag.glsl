/* The light without the surfaces' colours, and in alpha the variance of its noise. That is told from second differences
 * nearby, which an even gradient does not have. */
#include "denoising/guides.glsl"

vec3 light_at(ivec2 pixel) { return finite(texelFetch(noisy, within_image(pixel), 0).rgb) / modulation_at(within_image(pixel)); }

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 normal = texelFetch(guide_normal, pixel, 0);
  vec3 albedo = modulation_at(pixel);
  vec2 sum = vec2(0.0);
  for (int y = -params.radius; y < params.radius; y++) {
    for (int x = -params.radius; x < params.radius; x++) {
      /* The mixed difference of a 2 x 2 block is blind to level and upright edges too. Its variance is four pixels'. */
      ivec2 corner = pixel + ivec2(x, y);
      float twist = luminance(light_at(corner) + light_at(corner + 1) - light_at(corner + ivec2(1, 0)) - light_at(corner + ivec2(0, 1)));
      float weight = surface_weight(normal, albedo, within_image(corner)) * surface_weight(normal, albedo, within_image(corner + 1));
      sum += (weight + 1e-4) * vec2(0.25 * twist * twist, 1.0);
    }
  }
  out_light = vec4(light_at(pixel), sum.x / sum.y);
}
