/* One direction of a wide blur of ambient light and occlusion that stays on its surface. Banding turns the least
 * noise into speckle. */
#include "gbuffer/normals.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 position = position_of_pixel(pixel), normal = smooth_normal_at(pixel);
  float slack = pixel_size_at(depth_at(pixel)) * float(params.stride * params.radius) * 0.5;
  vec4 sum = vec4(0.0);
  float total = 1e-9;
  for (int i = -params.radius; i <= params.radius; i++) {
    ivec2 other = clamp(pixel + params.direction * i * params.stride, ivec2(0), ivec2(view.size) - 1);
    float weight = square(1.0 - square(float(i) / float(params.radius + 1)));
    weight *= clamp01(1.0 - abs(dot(position_of_pixel(other) - position, normal)) / slack);
    weight *= is_background(depth_at(other)) ? 0.0 : clamp01(4.0 * dot(smooth_normal_at(other), normal) - 3.0);
    vec3 light = texelFetch(ambient, min(other, textureSize(ambient, 0) - 1), 0).rgb;
    vec4 open = texelFetch(occlusion, min(other, textureSize(occlusion, 0) - 1), 0);
    sum += weight * vec4(light, params.direction.x != 0 ? open.r : open.a);
    total += weight;
  }
  smoothed = finite(sum / total);
}
