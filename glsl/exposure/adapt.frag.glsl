/* Reads the histogram and moves the meter toward it. Gives the gain, and the meter's stops for the next step. */

#include "exposure/histogram.glsl"

void main()
{
  float total = 0.0;
  for (int bin = 0; bin < BINS; bin++) {
    total += texelFetch(histogram, ivec2(bin, 0), 0).r;
  }
  float first = total * params.ignore_dark, last = total * (1.0 - params.ignore_bright);
  float below = 0.0, sum = 0.0;
  for (int bin = 0; bin < BINS; bin++) {
    float above = below + texelFetch(histogram, ivec2(bin, 0), 0).r;
    sum += (clamp(above, first, last) - clamp(below, first, last)) * (LOWEST_STOP + float(bin) / BINS_PER_STOP);
    below = above;
  }
  /* A black image says nothing about the light, so it asks for no change of exposure. */
  float wanted = total > 1e-3 ? log2(params.middle_grey) - sum / (last - first) : 0.0;
  float stops = mix(clamp(wanted, params.min_stops, params.max_stops), texelFetch(before, ivec2(0), 0).g, params.kept);
  result = vec4(exp2(stops + params.stops), stops, 0.0, 0.0);
}
