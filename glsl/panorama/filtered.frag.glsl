/* One face's share of a pass that is filtered. Beyond the lens it is `face.outside`. */
#include "panorama/face.glsl"

const float BILINEAR_VARIANCE = 1.0 / 6.0;

void main()
{
  vec2 place = gl_FragCoord.xy + face.block_corner, spread = tap_spread(place, face.own_variance + BILINEAR_VARIANCE);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < face.tap_count; i++) {
    vec3 direction = direction_at(place + face.taps[i].xy * spread).xyz;
    bool is_seen = direction_at(place + face.taps[i].xy * sqrt(face.filter_variance)).w > 0.0;
    vec4 seen = textureLod(image, place_on_face(direction) / vec2(textureSize(image, 0)), 0.0);
    sum += (is_seen ? seen - face.outside : vec4(0.0)) * face_weight(direction);
  }
  result = sum / float(face.tap_count);
}
