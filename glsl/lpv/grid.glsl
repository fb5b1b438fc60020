/* The block `lpv` (render/gi/lpv.py): cascades of lpv.size cells, the finest first. A texture holds their slices
 * one above the other. Points are from lpv.anchor.
 *
 * For each of red, green and blue, a cell has the first two bands of its radiance, as (b, a): the light that travels in
 * the direction w is a + dot(b, w). */
#include "lib/math.glsl"

/* A cell's centre is at its index + 0.5. */
vec3 in_cascade(int cascade, vec3 point) { return (point - lpv.lows[cascade].xyz) / lpv.lows[cascade].w; }
bool is_in_cascade(ivec3 cell) { return all(lessThan(uvec3(cell), uvec3(lpv.size))); }
ivec2 cascade_texel(int cascade, ivec3 cell) { return ivec2(cell.x, cell.y + lpv.size.y * (cell.z + lpv.size.z * cascade)); }

/* The cell, then the cascade. */
ivec4 cell_of_texel(ivec2 texel)
{
  int slice = texel.y / lpv.size.y;
  return ivec4(texel.x, texel.y - slice * lpv.size.y, slice % lpv.size.z, slice / lpv.size.z);
}

vec4 interpolate_cascade(sampler2D cells, int cascade, vec3 at)
{
  at = clamp(at, vec3(0.5), vec3(lpv.size) - 0.5);
  float slice = min(floor(at.z - 0.5), float(lpv.size.z - 2));
  vec2 size = vec2(textureSize(cells, 0)), texel = vec2(at.x, at.y + float(lpv.size.y) * (slice + float(lpv.size.z * cascade)));
  return mix(textureLod(cells, texel / size, 0.0), textureLod(cells, (texel + vec2(0.0, lpv.size.y)) / size, 0.0), at.z - 0.5 - slice);
}
