/* One direction of a bilateral filter. Its kernel is a box of four texels, convolved with one of params.softness, so
 * on an even surface each of the interleaved sets of directions gets the same weight. */
#include "gi/gathered.glsl"

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), size = textureSize(gathered_guide, 0);
  vec4 guide = texelFetch(gathered_guide, texel, 0);
  vec3 position = position_at(uv_of_pixel(gathering_pixel(texel)), guide.w);
  int radius = 1 + params.softness / 2, i = -radius;
  /* At the image's edge the kernel slides inward, and so stays whole. */
  ivec2 margin = min(params.direction * radius, (size - 1) / 2), centre = clamp(texel, margin, size - 1 - margin);
  Gathered sum = nothing_gathered();
  do {
    float weight = float(min(radius + 1 - abs(i), min(params.softness, 4)));
    add_gathered(sum, centre + params.direction * i, weight, position, guide.xyz, 0.0);
  } while (++i <= radius);
  Gathered mean = mean_of(sum);
  out_diffuse = finite(mean.diffuse);
  out_irradiance_gradient = finite(mean.irradiance_gradient);
  out_glossy = finite(mean.glossy);
  out_sky = finite(mean.sky);
}
