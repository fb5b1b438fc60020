/* What the passes that find lines in the image share.
 *
 * An edge lies between two pixels: along axis 0 it is the one with the pixel to the right, and along axis 1 with the
 * pixel above. One of the two owns it, and gives the line its depth, width and colour. */
#include "lines/overrides.glsl"

ivec2 step_along(int axis) { return ivec2(1 - axis, axis); }

/* For an 8-bit channel; 0 is no edge. */
float pack_edge(int kind, bool is_owned_by_next) { return kind == NO_LINE ? 0.0 : float(1 + kind * 2 + int(is_owned_by_next)) / 255.0; }
int kind_of_edge(float edge) { return (int(edge * 255.0 + 0.5) - 1) >> 1; }
int owner_of_edge(float edge) { return (int(edge * 255.0 + 0.5) - 1) & 1; }

vec3 crease_normal_at(ivec2 pixel)
{
  uvec4 geometry = texelFetch(gbuffer_geometry, on_screen(pixel), 0);
  return unpack_normal(lines.use_bump != 0 ? geometry.x : geometry.z);
}

#if ISLANDS
bool changes_island(ivec2 pixel, ivec2 next) { return abs(texelFetch(islands, pixel, 0).x - texelFetch(islands, next, 0).x) > 0.5; }
#else
#  define changes_island(pixel, next) false
#endif

/* Changes evenly across a plane in the image, and grows toward the camera. */
float nearness_of(float depth) { return view.is_orthographic != 0 ? -depth : 1.0 / depth; }

/* How much of the step between two nearnesses `slope`, another step beside it, cannot explain, in Depth Steps. So a
 * plane has no jump at any angle. */
float jump_size(float from, float to, float slope)
{
  float least = lines.depth_step * (view.is_orthographic != 0 ? 1.0 : max(from, to));
  return (abs(to - from) - 2.0 * max(slope * sign(to - from), 0.0)) / least;
}

bool exceeds_slope(float from, float to, float slope) { return jump_size(from, to, slope) > 1.0; }
