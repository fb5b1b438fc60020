/* The way back, in texels, of whatever is bright. A jump longer than the limit is a cut, and has no path. */

#include "post/bright.glsl"

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  vec3 bright = bright_part(texelFetch(image, here, 0).rgb * texelFetch(gain, ivec2(0), 0).r, params.limits);
  vec2 way = texelFetch(origins, here, 0).xy * vec2(textureSize(image, 0));
  result = vec4(max_of(bright) > 0.0 && length(way) < params.longest ? way : vec2(0.0), 0.0, 0.0);
}
