/* Virtual point lights, drawn from the maps by their weights. Keller 1997, "Instant Radiosity".
 * Each is a row: its position, its normal, and its power if it were the only one. */
#include "gi/sequence.glsl"

/* The first of `count` texels from `start` whose running sum reaches `share` of the last. */
int search(sampler2D sums, ivec2 start, ivec2 along, int count, float share)
{
  float wanted = share * texelFetch(sums, start + along * (count - 1), 0).r;
  int found = 0;
  for (int stride = 1 << findMSB(count); stride > 0; stride >>= 1) {
    found += found + stride < count && texelFetch(sums, start + along * min(found + stride - 1, count - 1), 0).r <= wanted ? stride : 0;
  }
  return found;
}

void main()
{
  ivec2 size = textureSize(rsm_flux, 0);
  vec2 random = fract(lattice_point(int(gl_FragCoord.y)) + 1e-4);
  int row = search(row_sums, ivec2(0), ivec2(0, 1), size.y, random.x);
  ivec2 texel = ivec2(search(texel_sums, ivec2(0, row), ivec2(1, 0), size.x, random.y), row);
  vec3 flux = texelFetch(rsm_flux, texel, 0).rgb;
  flux *= texelFetch(row_sums, ivec2(0, size.y - 1), 0).r / max(texelFetch(rsm_weights, texel, 0).r, 1e-30);
  int column = int(gl_FragCoord.x);
  out_light = column == 0 ? texelFetch(rsm_places, texel, 0) : (column == 1 ? texelFetch(rsm_normals, texel, 0) : vec4(flux, 0.0));
}
