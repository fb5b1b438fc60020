/* Closes the gaps between the gather's taps, and joins its layers. The image is `layer` + `kept` * the sharp image. */

#include "dof/blur.glsl"

float same_surface(float blur, float other) { return 1.0 - in_front(min(blur, other), max(blur, other)); }

/* A tent as wide as the lattice fills it exactly. It stays on one surface. */
void smooth_out(sampler2D source, float blur, int stride, out vec4 color, out float cover)
{
  color = vec4(0.0);
  cover = 0.0;
  float total = 0.0;
  for (int y = 1 - stride; y < stride; y++) {
    for (int x = 1 - stride; x < stride; x++) {
      ivec2 texel = inside(ivec2(gl_FragCoord.xy) + ivec2(x, y), source);
      float weight = float((stride - abs(x)) * (stride - abs(y)));
      weight *= same_surface(blur, texelFetch(small_blur, texel, 0).r);
      color += texelFetch(source, texel, 0) * weight;
      cover += texelFetch(front_cover, texel, 0).r * weight;
      total += weight;
    }
  }
  color /= total;
  cover /= total;
}

void main()
{
  ivec2 here = ivec2(gl_FragCoord.xy);
  float blur = texelFetch(small_blur, here, 0).r;
  vec4 own_color, front_color;
  float cover;
  smooth_out(own, blur, tap_stride(abs(blur)), own_color, cover);
  smooth_out(front, blur, int(texelFetch(front_cover, here, 0).g), front_color, cover);
  layer = front_color + own_color * ((1.0 - cover) * (1.0 - sharpness(blur)));
  kept = vec4((1.0 - cover) * sharpness(blur), blur, 0.0, 0.0);
}
