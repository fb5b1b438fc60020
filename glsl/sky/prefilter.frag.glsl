/* One level of the sky's atlas: the sky blurred by a GGX lobe. Krivanek and Colbert 2008, "Real-time Shading with
 * Filtered Importance Sampling". */
#include "lib/brdf.glsl"
#include "sky/atlas.glsl"

void main()
{
  mat3 frame = basis_around(direction_from_latlong((gl_FragCoord.xy - params.level.xy) / params.level.zw));
  vec2 alpha = ggx_alpha(params.roughness, 0.0);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < params.taps; i++) {
    vec2 random = vec2(fract(float(i) * 0.6180339887), (float(i) + 0.5) / float(params.taps));
    vec3 halfway = sample_visible_normal(vec3(0.0, 0.0, 1.0), alpha, params.taps > 1 ? random : vec2(0.0));
    vec3 local = reflect(vec3(0.0, 0.0, -1.0), halfway);
    float density = ggx_distribution(vec3(0.0, 0.0, 1.0), halfway, alpha, 0.0) / 4.0;
    float blur = 0.5 * log2(1.0 / (density * float(params.taps) * square(TAU / params.mips[0].z)));
    blur = clamp(blur, 0.0, float(params.mip_count) - 1.001);
    vec2 uv = latlong_from(frame * local);
    vec3 radiance = mix(atlas_lookup(mips, params.mips[int(blur)], uv), atlas_lookup(mips, params.mips[int(blur) + 1], uv), fract(blur));
    sum += vec4(radiance, 1.0) * max(local.z, 0.0);
  }
  color = vec4(finite(sum.rgb / sum.a), 1.0);
}
