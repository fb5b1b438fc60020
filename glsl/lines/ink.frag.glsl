/* The last step of the flood, then the distance to the seed's segment: premultiplied ink, and its depth. */
#include "lines/kinds.glsl"
#include "lines/seed.glsl"

/* A box filter across the line, so that the ink adds up to its width even under one pixel. */
float coverage_of(Seed seed, vec2 at)
{
  vec2 offset = at - seed.centre;
  float along = clamp(dot(offset, seed.half_length) / length_squared(seed.half_length), -1.25, 1.25);
  float distance_to = length(offset - seed.half_length * along);
  return min(distance_to + 0.5, seed.radius) - max(distance_to - 0.5, -seed.radius);
}

vec3 color_of(Seed seed)
{
  vec3 color = params.colors[seed.kind].rgb;
#if TINTED
  /* Squared, a colour gets darker and richer, as a coloured pencil pressed hard. */
  uvec4 colors = texelFetch(gbuffer_colors, seed.owner, 0);
  vec3 surface = clamp01(unpack_color(colors.x) + max(unpack_color(colors.y) - 0.08, 0.0));
  color = mix(color, 0.2 * surface * surface / max(max_of(surface), 0.05), params.tint);
#endif
  vec4 object = override_texel(line_objects, instance_at(seed.owner), 1), paint = override_texel(line_materials, material_at(seed.owner), 1);
  return mix(mix(color, object.rgb, object.a), paint.rgb, paint.a);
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
  vec2 at = gl_FragCoord.xy;
#if WOBBLY
  at += params.wobble * smooth_noise((at + params.corner) / params.noise_size + 0.5, params.stream + 1);
#endif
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
    ink = vec4(color_of(seed), 1.0) * coverage * params.opacity;
    ink_depth = vec4(coverage > 0.25 ? depth_at(seed.owner) : BACKGROUND_DEPTH);
  }
}
