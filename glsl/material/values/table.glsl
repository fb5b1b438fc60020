/* A material's ramps and curves: one function of 0 to 1 in each row of a texture (materials/table.py). */

#define TABLE_STEPS 256

vec4 table_step(sampler2D table, int row, float x)
{
  return texelFetch(table, ivec2(int(clamp01(x) * float(TABLE_STEPS)), row), 0);
}

/* Beyond 0 and 1 it goes on in a straight line. */
vec4 table_line(sampler2D table, int row, float x)
{
  float place = x * float(TABLE_STEPS);
  int left = int(clamp(place, 0.0, float(TABLE_STEPS - 1)));
  vec4 start = texelFetch(table, ivec2(left, row), 0);
  return start + (texelFetch(table, ivec2(left + 1, row), 0) - start) * (place - float(left));
}
