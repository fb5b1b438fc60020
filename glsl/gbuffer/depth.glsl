/* Reads `gbuffer_depth`: the depth, and the index of the instance. */
#include "lib/view.glsl"

const float BACKGROUND_DEPTH = 1e10;

float depth_at(ivec2 pixel) { return texelFetch(gbuffer_depth, pixel, 0).r; }
int instance_at(ivec2 pixel) { return int(texelFetch(gbuffer_depth, pixel, 0).g); }
bool is_background(float depth) { return depth >= BACKGROUND_DEPTH; }

vec2 uv_of_pixel(ivec2 pixel) { return (vec2(pixel) + 0.5) / view.size; }
vec3 position_of_pixel(ivec2 pixel) { return position_at(uv_of_pixel(pixel), depth_at(pixel)); }
bool is_on_screen(ivec2 pixel) { return all(greaterThanEqual(pixel, ivec2(0))) && all(lessThan(pixel, ivec2(view.size))); }
