/* Bind it with sum_tree() from render/gi/sum_tree.py. */
#include "lib/table.glsl"

#define FAN_OUT 64

/* The entry of a run at which the running sum passes `rest`, or the last that is not zero. `count` is the table's. */
int descend(sampler2D sums, int count, int run, int channel, inout float rest)
{
  int found = run * FAN_OUT;
  float before = 0.0, running = 0.0;
  for (int i = 0; i < FAN_OUT && run * FAN_OUT + i < count && running <= rest; i++) {
    float value = texelFetch(sums, table_texel(run * FAN_OUT + i), 0)[channel];
    bool is_reached = value > 0.0 && running <= rest;
    found = is_reached ? run * FAN_OUT + i : found;
    before = is_reached ? running : before;
    running += value;
  }
  rest -= before;
  return found;
}

/* The entry, among `count`, at which the running sum of one channel passes `target`. */
int entry_at_sum(float target, int channel, int count)
{
  int run = descend(sums3, ((count - 1) >> 18) + 1, 0, channel, target);
  run = descend(sums2, ((count - 1) >> 12) + 1, run, channel, target);
  run = descend(sums1, ((count - 1) >> 6) + 1, run, channel, target);
  return descend(sums0, count, run, channel, target);
}
