/* The world as a latitude-longitude map, with several samples a texel so that a small sun keeps its power. */
#include "sky/atlas.glsl"
#include "sky/world.glsl"

void main()
{
  vec3 sum = vec3(0.0);
  int side = params.samples_across;
  for (int i = 0; i < side * side; i++) {
    vec2 within = (vec2(i % side, i / side) + 0.5) / float(side);
    sum += world_radiance(direction_from_latlong((floor(gl_FragCoord.xy) + within) / view.size));
  }
  color = vec4(sum / float(side * side), 1.0);
}
