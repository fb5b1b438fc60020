/* A tile of `shadow_tints`, from what shadows/tint.frag.glsl added up. Light goes straight through a pane, a shell or a
 * single sheet of glass. A solid bends it away, and so casts a shadow. */
#include "lib/packing.glsl"

void main()
{
  const float CAUSTIC = 0.35; /* The share of the bent light that is put back into the shadow. */
  ivec2 texel = ivec2(gl_FragCoord.xy) - params.corner;
  vec4 density = texelFetch(densities, texel, 0);
  float bent = (int(density.a + 0.5) & 1) != 0 ? 0.0 : smoothstep(0.05, 0.3, length(texelFetch(bendings, texel, 0).xyz));
  float depth = texelFetch(nearest, texel, 0).r;
  out_tint = depth < 1.0 ? uvec4(pack_color(exp(-density.rgb) * mix(1.0, CAUSTIC, bent)), floatBitsToUint(max(depth, 1e-9)), 0u, 0u) : uvec4(0u);
}
