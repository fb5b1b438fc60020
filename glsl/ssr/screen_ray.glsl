/* Rays across the depth buffer. McGuire and Mara 2014, "Efficient GPU Screen-Space Ray Tracing". */
#include "gbuffer/normals.glsl"
#include "gi/loops.glsl"

/* "Nearness" is what changes evenly across the screen: 1 / depth, or the depth itself in an orthographic view. */
struct ScreenRay {
  vec2 start; /* In pixels. */
  vec2 heading; /* Of length 1. */
  float span; /* Until it ends or leaves the image. */
  float nearness;
  float approach; /* For each pixel. */
};

float nearness_of(float depth) { return view.is_orthographic != 0 ? depth : 1.0 / depth; }
float ray_depth(ScreenRay ray, float along) { return nearness_of(ray.nearness + ray.approach * along); }
ivec2 ray_pixel(ScreenRay ray, float along) { return clamp(ivec2(ray.start + ray.heading * along), ivec2(0), ivec2(view.size) - 1); }

ScreenRay screen_ray(vec3 position, vec3 direction, float reach)
{
  float depth = depth_of(position), descent = depth_of(direction);
  float nearest = view.is_orthographic != 0 ? view.near : max(view.near, 0.02 * depth);
  vec3 end = position + direction * (descent < 0.0 ? min(reach, (nearest - depth) / descent) : reach);
  vec2 start = uv_of(position) * view.size, travel = uv_of(end) * view.size - start;
  float whole = max(length(travel), 1e-6);
  vec2 heading = mix(travel / whole, vec2(1e-6), lessThan(abs(travel / whole), vec2(1e-6)));
  vec2 to_edges = (step(0.0, heading) * view.size - start) / heading;
  return make_ScreenRay(start, heading, min(whole, min(to_edges.x, to_edges.y)), nearness_of(depth), (nearness_of(depth_of(end)) - nearness_of(depth)) / whole);
}

float thickness_at(float depth) { return params.thickness > 0.0 ? params.thickness : params.thickness_pixels * pixel_size_at(depth); }

/* Whether the ray, between two depths, meets the surfaces between two others. */
bool overlaps(float from, float to, vec2 bounds) { return max(from, to) >= bounds.x && min(from, to) <= bounds.y + thickness_at(bounds.y); }

/* Both searches move `along` past the next pixel that the ray may hit, and return that pixel, or (-1, -1).
 *
 * This one visits every pixel that it cannot skip in a block. Uludag 2014, "Hi-Z Screen-Space Cone-Traced Reflections". */
ivec2 march_hiz(ScreenRay ray, inout float along, inout int steps)
{
  int level = 0;
  ivec2 found = ivec2(-1);
  while (steps > 0) {
    ivec2 pixel = ray_pixel(ray, along), block = pixel >> (2 * level);
    vec2 walls = ((vec2(block) + step(0.0, ray.heading)) * float(1 << (2 * level)) - ray.start) / ray.heading;
    float leaves = min(max(min(walls.x, walls.y), along) + 0.01, ray.span);
    vec2 bounds = texelFetch(hiz_buffer, level == 0 ? ivec2(0) : block + ivec2(level == 1 ? 0 : (level == 2 ? params.columns.x : params.columns.y), 0), 0).rg;
    bounds = level == 0 ? vec2(depth_at(pixel)) : bounds;
    bool meets = overlaps(ray_depth(ray, along), ray_depth(ray, leaves), bounds);
    found = meets && level == 0 ? pixel : found;
    along = meets && level > 0 ? along : leaves;
    bool leaves_parent = any(notEqual(ray_pixel(ray, along) >> (2 * level + 2), block >> 2));
    level = meets ? level - 1 : min(level + int(leaves_parent), 3);
    BREAK_IF(--steps <= 0 || level < 0 || along >= ray.span);
  }
  return found;
}

/* This one takes ever longer strides, and then halves the one in which the ray went behind something. */
ivec2 march_linear(ScreenRay ray, float jitter, inout float along, inout int steps)
{
  float before = along;
  bool meets = false;
  while (steps > 0) {
    before = along;
    along = min(along + (1.0 + 0.3 * along) * (0.5 + jitter), ray.span);
    meets = overlaps(ray_depth(ray, before), ray_depth(ray, along), vec2(depth_at(ray_pixel(ray, along))));
    BREAK_IF(--steps <= 0 || meets || along >= ray.span);
  }
  float behind = along;
  for (int halving = 0; halving < 16 && meets; halving++) {
    float middle = 0.5 * (before + behind);
    bool is_behind = ray_depth(ray, middle) > depth_at(ray_pixel(ray, middle));
    behind = is_behind ? middle : behind;
    before = is_behind ? before : middle;
    BREAK_IF(behind - before <= 1.0);
  }
  return meets ? ray_pixel(ray, behind) : ivec2(-1);
}

struct ScreenHit {
  vec2 uv;
  ivec2 pixel;
  float distance; /* Negative if there is none. */
};

/* A search only proposes pixels. The ray hits one if it passes through the front of that pixel's plane close by. */
ScreenHit trace_ssr_ray(vec3 position, vec3 direction, float reach, bool is_sharp, float jitter)
{
  ScreenRay ray = screen_ray(position, direction, reach);
  ScreenHit hit = make_ScreenHit(vec2(0.0), ivec2(0), -1.0);
  float along = 1.0;
  int steps = params.steps;
  for (int search = 0; search < params.steps && steps > 0; search++) {
    ivec2 pixel;
    if (is_sharp) {
      pixel = march_hiz(ray, along, steps);
    }
    else {
      pixel = march_linear(ray, jitter, along, steps);
    }
    vec3 found = position_of_pixel(max(pixel, 0)), face_normal = true_normal_at(max(pixel, 0));
    float facing = dot(face_normal, direction), distance_to = dot(found - position, face_normal) / min(facing, -1e-4);
    vec2 uv = uv_of(position + direction * distance_to);
    bool is_exact = distance_to > 0.0 && max_of(abs(uv * view.size - vec2(pixel) - 0.5)) < 1.5;
    float nearest = dot(found - position, direction);
    bool is_close = nearest > 0.0 && distance(position + direction * nearest, found) < thickness_at(depth_of(found));
    if (pixel.x >= 0 && facing < 0.0 && (is_close || is_exact)) {
      hit = make_ScreenHit(is_exact ? uv : uv_of_pixel(pixel), pixel, is_exact ? distance_to : nearest);
    }
    BREAK_IF(hit.distance > 0.0 || steps <= 0 || along >= ray.span);
  }
  return hit;
}

/* Whether a ray goes behind anything on its way to a hit. It may then meet a side that the screen does not show. */
bool passes_behind(vec3 position, vec3 direction, float reach, int looks, float jitter)
{
  ScreenRay ray = screen_ray(position, direction, reach);
  bool is_hidden = false;
  for (int look = 0; look < looks; look++) {
    float along = mix(2.0, ray.span - 2.0, (float(look) + jitter) / float(looks));
    float shown = depth_at(ray_pixel(ray, along));
    is_hidden = is_hidden || ray_depth(ray, along) > shown + 2.0 * thickness_at(shown);
  }
  return is_hidden && ray.span > 4.0;
}
