/* Writes the packed targets of blank_targets() in render/passes/gbuffer.py. */
#include "gbuffer/layout.glsl"

void write_surface(Surface surface, int material_index)
{
  out_geometry = pack_geometry(surface, material_index);
  out_colors = pack_colors(surface);
#if WRITES_GLOSS
  out_gloss = pack_gloss(surface);
#endif
#if WRITES_SCATTER
  out_scatter = pack_scatter(surface);
#endif
}
