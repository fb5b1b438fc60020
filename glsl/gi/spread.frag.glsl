/* One direction of a wide, sparse bilateral filter. Light changes slowly where the surfaces that it comes from are far
 * away, so the filter reaches a share of their harmonic mean distance.
 * Ward et al. 1988, "A Ray Tracing Solution for Diffuse Interreflection". */
#include "gi/gathered.glsl"
#include "gbuffer/layout.glsl"

float reach_of(ivec2 texel) { return params.share / max(texelFetch(gathered_sky, texel, 0).a, 1e-6); }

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
    /* Along a corner, light changes slowly however near the other wall is. There, both distances are the same. */
    float other_reach = reach_of(other), alike = clamp01(4.0 * min(reach, other_reach) / max(reach, other_reach) - 2.4);
    float limit = max(min(reach, 1.5 * other_reach), alike * min(8.0 * reach, params.along_corners));
    float weight = clamp01(1.0 - square(apart / limit)) * (1.0 - square(float(i) / float(params.radius + 1)));
    add_gathered(sum, other, weight * clamp01(20.0 * dot(guide.xyz, other_guide.xyz) - 18.8), position, guide.xyz, 0.0);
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
