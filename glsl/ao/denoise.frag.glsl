/* One direction of a bilateral blur: a neighbour counts if it lies in this pixel's plane and faces the same way. */
#include "gbuffer/normals.glsl"

void main()
{
  const float MIN_COSINE = 0.875; /* Normals 29 degrees apart share nothing. */
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec3 position = position_of_pixel(pixel), normal = normal_at(pixel), face_normal = true_normal_at(pixel);
  float tolerance = 2.0 * pixel_size_at(depth_at(pixel));
  float sum = texelFetch(noisy, pixel, 0).r, total = 1.0;
  for (int i = -params.radius; i <= params.radius; i++) {
    ivec2 other = clamp(pixel + params.direction * i, ivec2(0), ivec2(view.size) - 1);
    float weight = clamp01(1.0 - abs(dot(position_of_pixel(other) - position, face_normal)) / tolerance);
    weight *= linear_step(MIN_COSINE, 1.0, dot(normal_at(other), normal)) * (1.0 - square(float(i) / float(params.radius + 1)));
    weight = i == 0 || is_background(depth_at(other)) ? 0.0 : weight;
    sum += weight * texelFetch(noisy, other, 0).r;
    total += weight;
  }
  float visibility = is_background(depth_at(pixel)) ? 1.0 : sum / total;
  occlusion = vec4(params.is_last != 0 ? pow(clamp(visibility, 1e-6, 1.0), params.strength) : visibility);
}
