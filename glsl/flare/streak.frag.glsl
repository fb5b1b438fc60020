/* Blurs along a line, with weights that fall as (1 - distance / length) ^ power. */

#include "lib/math.glsl"

void main()
{
  vec3 sum = vec3(0.0);
  float total = 0.0;
  for (int i = 1 - params.taps; i < params.taps; i++) {
    float along = float(i) / float(params.taps);
    float weight = pow(1.0 - abs(along), params.power);
    vec2 uv = screen_uv + params.arm * along;
    sum += all(equal(uv, clamp01(uv))) ? texture(source, uv).rgb * weight : vec3(0.0);
    total += weight;
  }
  result = finite(vec4(sum * (params.strength / total), 0.0));
}
