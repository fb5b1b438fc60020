/* The pixels that gather light: one in each block of params.stride squared, at params.offset. Needs `view`. */
#include "gbuffer/depth.glsl"
#include "gi/sequence.glsl"

ivec2 gathering_pixel(ivec2 texel) { return min(texel * params.stride + params.offset, ivec2(view.size) - 1); }

/* One of the `count` points that a texel takes in this sample. The 16 texels of a 4 x 4 block split one even set. */
vec2 interleaved_point(ivec2 texel, int index, int count)
{
  vec2 point = lattice_point((view.sample_index * 16 + interleaved_index(texel, view.sample_index)) * count + index);
  return vec2(point.y, point.x + 0.5 / float(16 * count * view.sample_count));
}

/* How much light two points share: all of it if they lie on one smooth surface and face much the same way. */
float bilateral_weight(vec3 position, vec3 normal, vec3 other_position, vec3 other_normal, float tolerance)
{
  vec3 apart = other_position - position;
  float step_between = abs(dot(apart, normal + other_normal)) / (tolerance + 0.1 * length(apart));
  /* Normals count in full up to 26 degrees apart, and not at all from 49. */
  return clamp01(2.0 - step_between) * linear_step(0.65, 0.9, dot(normal, other_normal));
}
