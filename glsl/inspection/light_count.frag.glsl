/* Each tile's count of lights: as a hue from blue to red, and in digits. */
#include "inspection/colors.glsl"
#include "light_culling/tiles.glsl"

/* Three pixels by five; each octal digit is a row, the top one first. */
const int DIGITS[10] = int[](075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717);

bool is_in_number(int number, ivec2 at)
{
  int place = at.x / 4, column = at.x % 4, power = place == 0 ? 100 : (place == 1 ? 10 : 1);
  bool is_inside = at.x >= 0 && place < 3 && column < 3 && at.y >= 0 && at.y < 5 && number >= power;
  return is_inside && (DIGITS[number / power % 10] >> clamp(at.y * 3 + 2 - column, 0, 15) & 1) != 0;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy), within = pixel % LIGHT_TILE_SIZE;
  int count = 0;
  for (LightCursor cursor = first_light(); next_light(cursor);) {
    count++;
  }
  vec3 heat = count == 0 ? vec3(0.25) : hue(0.667 * (1.0 - clamp01(float(count - 1) / float(params.most - 1))));
  heat *= (0.3 + 0.55 * clay_at(pixel)) * (within.x == 0 || within.y == 0 ? 0.7 : 1.0);
  color = shown(is_in_number(min(count, 999), within - ivec2(2, 6)) ? vec3(1.0) : heat);
}
