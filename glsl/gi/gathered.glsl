/* Weighted sums of what gi/gather.frag.glsl wrote. */
#include "gi/lattice.glsl"

struct Gathered {
  vec4 diffuse;
  vec4 irradiance_gradient;
  vec4 glossy;
  vec4 sky;
  float weight;
};

Gathered nothing_gathered() { return make_Gathered(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), 1e-20); }

/* Adds a texel, as far as it is like the point. `least` of its weight counts in any case. */
void add_gathered(inout Gathered sum, ivec2 texel, float weight, vec3 position, vec3 normal, float least)
{
  ivec2 inside = clamp(texel, ivec2(0), textureSize(gathered_guide, 0) - 1);
  vec4 guide = texelFetch(gathered_guide, inside, 0);
  vec3 other = position_at(uv_of_pixel(gathering_pixel(inside)), guide.w);
  float tolerance = float(params.stride) * pixel_size_at(depth_of(position));
  float nearness = square(1.1 + dot(normal, guide.xyz)) / (1.0 + length_squared((other - position) / tolerance));
  weight = is_background(guide.w) ? 0.0 : weight * (bilateral_weight(position, normal, other, guide.xyz, tolerance) + least * nearness);
  vec4 diffuse = texelFetch(gathered_diffuse, inside, 0), irradiance_gradient = texelFetch(gathered_irradiance_gradient, inside, 0);
  /* Turned to this point's normal, so that small shapes keep their shading. */
  diffuse.rgb *= clamp(1.0 + dot(irradiance_gradient.xyz, normal - guide.xyz) / max(luminance(diffuse.rgb) + diffuse.a, 1e-9), 0.0, 2.0);
  sum.diffuse += weight * diffuse;
  sum.irradiance_gradient += weight * irradiance_gradient;
  sum.glossy += weight * texelFetch(gathered_glossy, inside, 0);
#if !PLAIN_SKY
  sum.sky += weight * texelFetch(gathered_sky, inside, 0);
#endif
  sum.weight += weight;
}

Gathered mean_of(Gathered sum)
{
  float share = 1.0 / sum.weight;
  return make_Gathered(sum.diffuse * share, sum.irradiance_gradient * share, sum.glossy * share, sum.sky * share, sum.weight);
}
