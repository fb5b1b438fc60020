/* Which fragments belong to the transparent layers. */
#include "gbuffer/depth.glsl"
#include "material/mesh.glsl"

bool is_inside_of_glass(ShadingPoint point, Surface surface)
{
  return point.is_backfacing && max_of(surface.refraction) > 0.0 && surface.ior != 1.0;
}

/* Behind `nearer_layer`, and not behind the opaque scene or traced glass. The margins cover rounding, and let
 * decals win. */
bool is_peeled(ShadingPoint point, Surface surface)
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = depth_of(mesh_position), margin = 1e-5 * abs(depth);
  float nearer = params.is_first != 0 ? -BACKGROUND_DEPTH : texelFetch(nearer_layer, pixel, 0).x;
  float farthest = depth_at(pixel);
#if PATH_TRACED
  farthest = params.is_first == 0 && texelFetch(nearer_layer, pixel, 0).z > 0.0 ? nearer : farthest;
#elif TRACED_GLASS
  vec2 glass = texelFetch(nearest_glass, pixel, 0).xy;
  farthest = glass.y < 0.0 ? farthest : min(farthest, glass.x);
#endif
  return depth > nearer + margin && depth < farthest + margin && !is_culled(point) && !is_opaque(surface) && !is_absent(surface);
}
