/* A histogram for each row of the thumbnail. A texel is shared between two bins, which keeps the mean exact. */

#include "exposure/histogram.glsl"
#include "lib/math.glsl"

void main()
{
  ivec2 bin = ivec2(gl_FragCoord.xy);
  float count = 0.0;
  for (int x = 0; x < textureSize(thumbnail, 0).x; x++) {
    vec4 texel = texelFetch(thumbnail, ivec2(x, bin.y), 0);
    /* Empty film counts for nothing, and black falls below the first bin. */
    float stop = log2(max(luminance(texel.rgb) / max(texel.a, 1e-4), 1e-20));
    float place = min((stop - LOWEST_STOP) * BINS_PER_STOP, float(BINS - 1));
    count += clamp01(1.0 - abs(place - float(bin.x))) * clamp01(texel.a);
  }
  result = vec4(count);
}
