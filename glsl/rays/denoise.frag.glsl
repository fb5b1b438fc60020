/* One direction of a bilateral blur over the light of rough glass. Smooth glass is left as it is. */
#include "lib/packing.glsl"
#include "lib/view.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 own = texelFetch(nearest_glass, pixel, 0), sum = texelFetch(noisy, pixel, 0);
  float alpha = square(own.y), width = min(alpha * 0.12 * max_of(view.size), float(params.radius + 1)), total = 1.0;
  int radius = min(int(width), params.radius);
  for (int i = -radius; i <= radius; i++) {
    ivec2 other = clamp(pixel + params.direction * i, ivec2(0), ivec2(view.size) - 1);
    vec4 found = texelFetch(nearest_glass, other, 0);
    float weight = clamp01(1.0 - abs(float(i)) / max(width, 1e-3)) * clamp01(2.0 - abs(found.x - own.x) / (8.0 * pixel_size_at(own.x)));
    weight *= clamp01(2.0 - distance(direction_from_octahedral(found.zw), direction_from_octahedral(own.zw)) / (1.5 * alpha + 0.01));
    weight *= float(i != 0) * clamp01(2.0 - 10.0 * abs(abs(found.y) - abs(own.y)));
    sum += weight * texelFetch(noisy, other, 0);
    total += weight;
  }
  light = sum / total;
}
