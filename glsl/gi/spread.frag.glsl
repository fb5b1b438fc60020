/* One direction of a wide, sparse bilateral filter. Light changes slowly where the surfaces that it comes from are far
 * away, so the filter reaches a share of their harmonic mean distance.
 * Ward et al. 1988, "A Ray Tracing Solution for Diffuse Interreflection". */
#include "gi/gathered.glsl"
#include "gbuffer/layout.glsl"

/* In pixels. */
float reach_of(ivec2 texel) { return params.share / max(texelFetch(gathered_sky, texel, 0).a, 1e-6); }

/* How far apart two points may be and still share their light, given the reach of each. */
float shared_reach(float reach, float other_reach)
{
  const float MAX_OVER_OTHER = 1.5; /* An open point must not take the darkness of a crevice nearby. */
  /* Along a corner, light changes slowly however near the other wall is. Two points there have the same reach, within
   * the noise of its estimate, and may then be several times that apart. */
  const float UNLIKE_RATIO = 0.6, ALIKE_RATIO = 0.85, ALONG_CORNER = 8.0;
  float are_alike = linear_step(UNLIKE_RATIO, ALIKE_RATIO, min(reach, other_reach) / max(reach, other_reach));
  return max(min(reach, MAX_OVER_OTHER * other_reach), are_alike * min(ALONG_CORNER * reach, params.along_corners));
}

/* Over such distances the irradiance gradient corrects only a small turn: all counts up to 8 degrees, none from 20. */
float normal_weight(vec3 normal, vec3 other) { return linear_step(0.94, 0.99, dot(normal, other)); }

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(gathered_guide, 0) - 1;
  vec4 guide = texelFetch(gathered_guide, texel, 0);
  vec3 position = position_at(uv_of_pixel(gathering_pixel(texel)), guide.w);
  float reach = reach_of(texel), pixel_size = pixel_size_at(guide.w);
  Gathered sum = nothing_gathered();
  int i = -params.radius;
  do {
    ivec2 other = clamp(texel + params.direction * i, ivec2(0), last);
    vec4 other_guide = texelFetch(gathered_guide, other, 0);
    float apart = distance(position, position_at(uv_of_pixel(gathering_pixel(other)), other_guide.w)) / pixel_size;
    float weight = clamp01(1.0 - square(apart / shared_reach(reach, reach_of(other))));
    weight *= (1.0 - square(float(i) / float(params.radius + 1))) * normal_weight(guide.xyz, other_guide.xyz);
    add_gathered(sum, other, weight, position, guide.xyz, 0.0);
  } while (++i <= params.radius);
  Gathered mean = mean_of(sum);
  /* A narrow lobe shows detail however far away that is. */
  float roughness = unpack_surface(texelFetch(gbuffer_geometry, gathering_pixel(texel), 0), uvec4(0u)).specular.roughness;
  vec4 own_glossy = texelFetch(gathered_glossy, texel, 0);
  out_diffuse = finite(mean.diffuse);
  out_irradiance_gradient = finite(mean.irradiance_gradient);
  out_glossy = finite(mix(own_glossy, mean.glossy, smoothstep(0.3, 0.6, roughness)));
  out_sky = finite(vec4(mean.sky.rgb, texelFetch(gathered_sky, texel, 0).a));
}
