/* Points that fill a camera's aperture evenly. */

#include "lib/math.glsl"

#define GOLDEN_ANGLE 2.39996323

/* How far the aperture's edge is in a direction: 1 at its corners. `blades` is their count, or 0, and their turn. */
float aperture_edge(float angle, vec2 blades)
{
  float sector = TAU / max(blades.x, 3.0);
  return blades.x < 3.0 ? 1.0 : cos(0.5 * sector) / cos(mod(angle - blades.y + 0.5 * sector, sector) - 0.5 * sector);
}

struct AperturePoint {
  vec2 offset;
  float reach; /* 0 at the centre and 1 on the edge. */
  float area;  /* In proportion to the part of the aperture that the point stands for. */
};

/* Vogel 1979, "A better way to construct the sunflower head", pressed into the polygon. */
AperturePoint aperture_point(int index, int count, vec2 blades)
{
  float angle = float(index) * GOLDEN_ANGLE;
  float edge = aperture_edge(angle, blades);
  AperturePoint point;
  point.reach = sqrt((float(index) + 0.5) / float(count));
  point.offset = unit_circle(angle) * (point.reach * edge);
  point.area = edge * edge;
  return point;
}
