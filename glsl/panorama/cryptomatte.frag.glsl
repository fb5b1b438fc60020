/* One face's part of a Cryptomatte: the coverage of each ID is filtered, and they are ranked again. */
#include "cryptomatte/ranking.glsl"
#include "panorama/face.glsl"

const float NEAREST_VARIANCE = 1.0 / 12.0;

void main()
{
  vec2 place = gl_FragCoord.xy + face.block_corner, spread = tap_spread(place, face.own_variance + NEAREST_VARIANCE);
  int taps = is_nearest_face(direction_at(place).xyz) ? face.tap_count : 0;
  clear_ranking();
  for (int i = 0; i < taps; i++) {
    ivec2 texel = nearest_texel(face_place_at(place + face.taps[i].xy * spread));
    float weight = direction_at(place + face.taps[i].xy * sqrt(face.filter_variance)).w / float(taps);
    for (int page = 0; page < PAGES - 1; page++) {
      vec4 pair = texelFetch(image, ivec3(texel, page), 0);
      add_coverage(pair.x, pair.y * weight);
      add_coverage(pair.z, pair.w * weight);
    }
  }
  out_page = ranked_page(params.page);
}
