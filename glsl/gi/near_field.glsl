/* Short rays against the depth buffer, for what is too small for voxels and probes. */
#include "gbuffer/read.glsl"
#include "gi/flags.glsl"
#include "gi/loops.glsl"

struct NearHit {
  ivec2 pixel;
  float distance; /* Negative if there is none. */
};

NearHit trace_near(vec3 position, vec3 face_normal, vec3 direction, float reach, float jitter)
{
  float pixel_size = pixel_size_at(depth_of(position));
  vec3 start = world_to_view(position), heading = world_to_view(direction), up = world_to_view(face_normal);
  NearHit hit = make_NearHit(ivec2(0), -1.0);
  int i = 0;
  while (i < params.near_steps) {
    float along = pixel_size + reach * square((float(i) + jitter) / float(params.near_steps));
    vec3 point = start + heading * along;
    ivec2 pixel = ivec2(floor(uv_of(position + direction * along) * view.size));
    float depth = depth_at(clamp(pixel, ivec2(0), ivec2(view.size) - 1)), behind = -point.z - depth;
    bool is_raised = dot(view_space_at(uv_of_pixel(pixel), depth) - start, up) > 0.3 * pixel_size + 0.03 * along;
    /* The depth buffer does not tell how thick things are: about as thick as they are far away. */
    if (is_on_screen(pixel) && is_raised && behind > 0.0 && behind < along) {
      hit = make_NearHit(pixel, along);
    }
    BREAK_IF(++i >= params.near_steps || hit.distance > 0.0);
  }
  return hit;
}

/* What the surface in a pixel sends back along a ray. Only the side that the camera sees has the lamps' light. */
vec3 near_radiance(ivec2 pixel, bool is_seen, vec3 ambient, float emission)
{
  uvec4 colors = texelFetch(gbuffer_colors, pixel, 0);
  vec3 diffuse = unpack_color(colors.x), lamps = is_seen ? texelFetch(direct_diffuse, pixel, 0).rgb : vec3(0.0);
  return emission * texelFetch(gbuffer_emission, pixel, 0).rgb + min(diffuse + unpack_color(colors.y), max(diffuse, 1.0)) * (lamps + ambient);
}
