/* Packs evaluated materials into some rows of the baked ones. */
#include "bvh/baked_layout.glsl"
#include "bvh/micro_triangles.glsl"
#if HAIR
#  include "lib/instances.glsl"
#endif

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy) - ivec2(0, params.row);
  Surface surface = unpack_surface(texelFetch(hit_geometry, pixel, 0), texelFetch(hit_colors, pixel, 0));
  unpack_scatter(texelFetch(hit_scatter, pixel, 0), surface);
  unpack_transmission(texelFetch(hit_transmission, pixel, 0), surface);
  surface.emission = texelFetch(hit_emission, pixel, 0).rgb;
  surface.ior = max(surface.ior, 1.0 / surface.ior);
  if (max_of(surface.refraction) > 0.0) {
    surface.specular.roughness = surface.refraction_roughness;
  }
  surface.diffuse /= under_reflection(surface.specular, BAKED_COSINE);
  surface.refraction /= under_glass(surface.specular, BAKED_COSINE);
  out_surfaces = pack_baked(surface);
#if HAIR
  unpack_gloss(texelFetch(hit_gloss, pixel, 0), surface);
  out_fibres = pack_fibre(transformed(surface.fibre, load_instance(int(texelFetch(ray_hits, pixel, 0).y)).object_from_world));
#endif
#if BAKED_TRANSMISSION
  out_transmission = uvec4(pack_color(surface.transparency), pack_color(surface.refraction), texelFetch(hit_in_shadow, pixel, 0).x,
                           pack_color(surface.translucency));
#endif
}
