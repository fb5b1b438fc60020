/* Lays a transparent layer's guides for the denoiser over those of what is behind it. */
#include "gbuffer/depth.glsl"
#include "gbuffer/layout.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Surface surface = blank_surface(vec3(0.0), vec3(0.0));
  unpack_transmission(texelFetch(gbuffer_transmission, pixel, 0), surface);
  vec3 clear = is_background(depth_at(pixel)) ? vec3(1.0) : surface.transparency + (bends_light(surface) ? vec3(0.0) : surface.refraction);
  vec4 own = texelFetch(layer_normal, pixel, 0), behind = texelFetch(behind_normal, pixel, 0);
  out_albedo = texelFetch(layer_albedo, pixel, 0) + vec4(clear, 0.0) * texelFetch(behind_albedo, pixel, 0);
  out_normal = vec4(mix(own.xyz, behind.xyz, clamp01(mean_of(clear))), max(own.a, behind.a * float(max_of(clear) > 0.0)));
}
