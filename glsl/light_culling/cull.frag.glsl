/* One texel: which of 32 lights reach one tile. Olsson and Assarsson 2011, "Tiled Shading". */
#include "lib/view.glsl"

void main()
{
  int words = (params.count + 31) / 32, word = int(gl_FragCoord.y) % words;
  ivec2 tile = ivec2(gl_FragCoord.x, int(gl_FragCoord.y) / words);
#if BY_DEPTH
  vec2 range = texelFetch(tile_depths, tile, 0).xy;
#else
  vec2 range = vec2(view.near, view.far);
#endif
  vec2 low = vec2(tile * params.tile_size) / view.size, high = vec2((tile + 1) * params.tile_size) / view.size;
  uint bits = 0u;
  for (int i = word * 32; i < min(word * 32 + 32, params.count); i++) {
    vec4 sphere = texelFetch(lights, ivec2(6, i), 0);
    vec3 centre = world_to_view(sphere.xyz - view.origin);
    /* The box around the part of the tile's frustum that lies within the sphere's depths. */
    float near = max(range.x, -centre.z - sphere.w), far = min(range.y, -centre.z + sphere.w);
    vec3 box_low = min(view_space_at(low, near), view_space_at(low, far));
    vec3 box_high = max(view_space_at(high, near), view_space_at(high, far));
    bool reaches = near <= far && distance(centre, clamp(centre, box_low, box_high)) <= sphere.w;
    bits |= uint(reaches) << uint(i & 31);
  }
  mask = uvec4(bits);
}
