/* Follows each edge to its ends, and finds the line that the staircase stands for. For the edge on a pixel's lower and
 * on its left side: the area that this line cuts from the pixel, then the area that it cuts from its neighbour. */
#include "lib/math.glsl"

vec2 edges_at(ivec2 pixel)
{
  bool is_inside = all(greaterThanEqual(pixel, ivec2(0))) && all(lessThan(pixel, textureSize(edges, 0)));
  return is_inside ? texelFetch(edges, pixel, 0).rg : vec2(0.0);
}

/* Walks `along` the edge. Returns the pixels walked, and the step at the end: +1/2 toward this pixel's side. */
vec2 follow(ivec2 pixel, ivec2 along, ivec2 across)
{
  vec2 same = vec2(across), crossing = vec2(abs(along));
  ivec2 ahead = max(along, 0);
  for (int walked = 0; walked < params.longest; walked++) {
    float turns_in = dot(edges_at(pixel + ahead), crossing), turns_out = dot(edges_at(pixel + ahead - across), crossing);
    pixel += along;
    if (turns_in + turns_out > 0.0 || dot(edges_at(pixel), same) == 0.0) {
      return vec2(float(walked), 0.5 * (turns_in - turns_out));
    }
  }
  return vec2(float(params.longest), 0.0);
}

/* The mean height of the line over this pixel's two halves. It runs from each step to the middle of the edge. */
vec2 heights(ivec2 pixel, ivec2 along, ivec2 across)
{
  if (dot(edges_at(pixel), vec2(across)) == 0.0) {
    return vec2(0.0);
  }
  vec2 back = follow(pixel, -along, across), on = follow(pixel, along, across);
  vec2 at = (back.x + vec2(0.25, 0.75)) / (back.x + on.x + 1.0) * 2.0 - 1.0;
  return back.y * max(-at, 0.0) + on.y * max(at, 0.0);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 lower = heights(pixel, ivec2(1, 0), ivec2(0, 1)), left = heights(pixel, ivec2(0, 1), ivec2(1, 0));
  vec2 halves = vec2(0.5);
  areas = vec4(dot(max(lower, 0.0), halves), dot(max(-lower, 0.0), halves), dot(max(left, 0.0), halves), dot(max(-left, 0.0), halves));
}
