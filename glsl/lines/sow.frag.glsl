/* Turns edges into seeds. The steps of an edge's staircase tell where it lies within the pixel, as in Reshetov 2009,
 * "Morphological Antialiasing"; without that, slanted lines would be wider than upright ones. */
#include "lines/kinds.glsl"
#include "lines/pen.glsl"
#include "lines/seed.glsl"

float has_edge(ivec2 pixel, int axis) { return float(is_on_screen(pixel) && texelFetch(edges, on_screen(pixel), 0)[axis] > 0.0); }

/* How far the straight run of edges goes, which way it steps at its end, and whether it goes on there at all. */
vec3 end_of_run(ivec2 pixel, int axis, ivec2 along, bool is_edge)
{
  int count = 0;
  while (is_edge && count < params.longest_run && has_edge(pixel + along * (count + 1), axis) > 0.0) {
    count++;
  }
  ivec2 end = pixel + along * (count + 1);
  vec2 goes = vec2(has_edge(end + step_along(axis), axis), has_edge(end - step_along(axis), axis));
  return vec3(float(count) + 0.5, count < params.longest_run ? goes.x - goes.y : 0.0, goes.x + goes.y);
}

/* The offset from between the two pixels, the slope, and the run's length. That is 0 for a speck, and for the lone
 * edge at the step of a line that runs the other way. */
vec3 fit_line(ivec2 pixel, int axis, bool is_edge)
{
  vec3 back = end_of_run(pixel, axis, -step_along(1 - axis), is_edge), ahead = end_of_run(pixel, axis, step_along(1 - axis), is_edge);
  float run = back.x + ahead.x, ramp = min(run / 2.0, float(params.longest_run));
  float offset = 0.5 * (back.y * max(1.0 - back.x / ramp, 0.0) + ahead.y * max(1.0 - ahead.x / ramp, 0.0));
  float slope = run > 1.0 ? mix(-back.y, ahead.y, 0.5 + 0.5 * sign(back.x - ahead.x)) / (2.0 * ramp) : sign(ahead.y - back.y);
  return vec3(offset, slope, is_edge && run + back.z + ahead.z > 1.0 ? run : 0.0);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 own = texelFetch(edges, pixel, 0);
  vec3 upright = fit_line(pixel, 0, own.x > 0.0), level = fit_line(pixel, 1, own.y > 0.0);
  bool prefers_level = kind_of_edge(own.x) == kind_of_edge(own.y) ? level.z > upright.z : own.y < own.x;
  int axis = int(upright.z == 0.0 || (level.z > 0.0 && prefers_level));
  vec3 fit = axis == 0 ? upright : level;
  int kind = max(kind_of_edge(own[axis]), 0);
  ivec2 owner = on_screen(pixel + step_along(axis) * owner_of_edge(own[axis]));
  vec2 centre = vec2(pixel) + 0.5 + vec2(step_along(axis)) * (0.5 + fit.x);
  float radius = min(line_radius(kind, owner_at(owner), centre), params.largest_radius) * own[2 + axis];
#if BEHIND_GLASS
  radius *= float(texelFetch(front_depth, owner, 0).r < depth_at(owner));
#endif
  seed = fit.z > 0.0 && radius > 0.0 ? pack_seed(centre, radius, axis, fit.y, kind, owner) : NO_SEED;
}
