/* Where a pixel's path has come out from under its surface. It is lit there as a white, matte surface.
 *
 *   ray_origins     the position, and the instance
 *   ray_directions  the true normal, and whether there is an exit
 *   ray_weights     the weight, and the shading normal */
#include "path_tracing/next_event.glsl"
#include "subsurface/profile.glsl"

/* The inverse of corner_normal(). */
float corner_bits(vec3 normal) { return dot(round((octahedral_from(normal) + 1.0) * 2047.0), vec2(1.0, 4096.0)); }

/* Light that spreads over a small part of a pixel is left to the diffuse lobe. */
float visible_subsurface(Surface surface, float pixel_size) { return surface.subsurface * linear_step(0.05, 0.15, max_of(profile_width(surface)) / pixel_size); }

/* Of each colour. One that hardly spreads is left to the diffuse lobe as well. */
vec3 subsurface_shares(PathVertex here) { return here.surface.subsurface * clamp01(profile_width(here.surface) / (3.0 * here.margin) - 0.3); }

PathVertex exit_vertex(ivec2 pixel)
{
  vec4 origin = texelFetch(ray_origins, pixel, 0);
  vec3 face = texelFetch(ray_directions, pixel, 0).xyz;
  Surface surface = blank_surface(face, corner_normal(texelFetch(ray_weights, pixel, 0).w));
  surface.diffuse = vec3(1.0);
  int instance = int(origin.w);
  return make_PathVertex(surface, origin.xyz, face, 4.0 * hit_margin(origin.xyz), instance, load_instance(instance).light_sets,
                         vec4(params.path_rate, 0.0, 0.0, 0.0), vec4(0.0));
}
