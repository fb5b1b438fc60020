/* The last step of the flood, then the distance to the seed's segment: premultiplied ink, and its depth. */
#include "lines/kinds.glsl"
#include "lines/pen.glsl"
#include "lines/seed.glsl"

float coverage_of(Seed seed, vec2 at)
{
  vec2 offset = at - seed.centre;
  float along = clamp(dot(offset, seed.half_length) / length_squared(seed.half_length), -1.25, 1.25);
  return line_coverage(length(offset - seed.half_length * along), seed.radius);
}

/* What has no line of its own must not show the ends of those behind it. */
bool hides(ivec2 pixel, Seed seed)
{
  float scale = override_in(line_objects, instance_at(pixel)).scale * override_in(line_materials, material_at(pixel)).scale;
  bool is_bare = scale == 0.0 || texelFetch(gbuffer_emission, pixel, 0).a >= 0.5;
  float depth = depth_at(seed.owner), margin = 8.0 * (seed.radius + 1.0) * pixel_size_at(depth);
  return is_bare && depth_at(pixel) < depth - margin;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 at = wobbled(gl_FragCoord.xy) - params.shift;
  vec4 nearest = NO_SEED;
  float least = 1e30;
  for (int i = 0; i < 9; i++) {
    vec4 texel = texelFetch(seeds, on_screen(ivec2(floor(at)) + ivec2(i % 3, i / 3) - 1), 0);
    float gap = distance(texel.xy, at) - texel.z;
    nearest = gap < least ? texel : nearest;
    least = min(gap, least);
  }
  Seed seed = unpack_seed(nearest);
  float coverage = coverage_of(seed, at);
  ink = vec4(0.0);
  ink_depth = vec4(BACKGROUND_DEPTH);
  for (int left = int(coverage > 0.0); left > 0; left -= lines.one) {
    seed.owner = on_screen(seed.owner);
    coverage *= float(!hides(pixel, seed));
    ink = vec4(line_color(seed.kind, owner_at(seed.owner)), 1.0) * coverage * pen.opacity;
    ink_depth = vec4(coverage > 0.25 ? depth_at(seed.owner) : BACKGROUND_DEPTH);
  }
}
