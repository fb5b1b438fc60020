/* A hue for each cascade of one sun, with its unfiltered shadow. */
#include "inspection/colors.glsl"
#include "shadows/visibility.glsl"

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ShadowMap map = load_shadow_map(params.light);
  Receiver receiver = make_receiver(map, load_light(params.light), position_of_pixel(pixel), true_normal_at(pixel), smooth_normal_at(pixel), 0.5);
  bool is_lit = occluder_distance(receiver, occluder_toward(map, receiver.point)) <= 0.0 && dot(smooth_normal_at(pixel), map.axes[2]) > 0.0;
  vec3 tint = mix(vec3(1.0), hue(0.667 * float(map.tile) / float(max(map.tiles - 1, 1))), 0.7);
  color = shown(tint * clay_at(pixel) * (is_lit ? 1.0 : 0.5));
}
