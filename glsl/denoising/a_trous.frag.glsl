/* One pass of Dammertz et al. 2010, "Edge-Avoiding A-Trous Wavelet Transform". Pixels mix where they differ by no more
 * than their noise explains. Alpha is the variance that is left. */
#include "denoising/guides.glsl"

void main()
{
  const float TOLERANCE = 3.5; /* In standard deviations. */
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 own = texelFetch(noisy, pixel, 0), normal = texelFetch(guide_normal, pixel, 0), sum = vec4(0.0);
  vec3 albedo = modulation_at(pixel);
  float total = 0.0;
  for (int y = -params.radius; y <= params.radius; y++) {
    for (int x = -params.radius; x <= params.radius; x++) {
      ivec2 wanted = pixel + ivec2(x, y) * params.stride, other = within_image(wanted);
      vec4 found = texelFetch(noisy, other, 0);
      /* Both variances count, so that a bright speck gives its light to its neighbours and none is lost. */
      float apart = mean_of(abs(found.rgb - own.rgb)) / (TOLERANCE * sqrt(own.a + found.a) + 1e-12);
      float weight = exp(-0.4 * float(x * x + y * y) - apart * apart) * surface_weight(normal, albedo, other) * float(all(equal(wanted, other)));
      sum += weight * vec4(found.rgb, weight * found.a);
      total += weight;
    }
  }
  out_light = vec4(sum.rgb / total, sum.a / (total * total));
}
