/* A render pass of light on the opaque surfaces. */
#include "gbuffer/read.glsl"

vec4 texel_of(sampler2D image) { return texelFetch(image, min(ivec2(gl_FragCoord.xy), textureSize(image, 0) - 1), 0); }

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 sum = texel_of(light);
  vec3 value = params.channel < 0 ? sum.rgb : vec3(sum[max(params.channel, 0)]);
  value *= params.is_diffuse != 0 ? surface_at(pixel).diffuse : vec3(1.0);
  result = vec4(is_background(depth_at(pixel)) ? vec3(0.0) : value, 1.0);
}
