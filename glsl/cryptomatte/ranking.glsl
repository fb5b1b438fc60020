/* A pixel's IDs, each with its coverage, from the greatest coverage down. A page is a texel with two of them. */

#define RANKS (2 * PAGES)
vec2 ranking[RANKS];

void clear_ranking()
{
  for (int i = 0; i < RANKS; i++) {
    ranking[i] = vec2(0.0);
  }
}

/* When every rank is taken, the last ID gives way to a new one that covers more. */
void add_coverage(float id, float coverage)
{
  bool is_known = false;
  for (int i = 0; i < RANKS; i++) {
    is_known = is_known || ranking[i].x == id;
    ranking[i].y += ranking[i].x == id ? coverage : 0.0;
  }
  ranking[RANKS - 1] = !is_known && coverage > ranking[RANKS - 1].y ? vec2(id, coverage) : ranking[RANKS - 1];
  for (int i = RANKS - 1; i > 0; i--) {
    vec2 upper = ranking[i - 1], lower = ranking[i];
    ranking[i - 1] = lower.y > upper.y ? lower : upper;
    ranking[i] = lower.y > upper.y ? upper : lower;
  }
}

vec4 ranked_page(int page)
{
  vec4 found = vec4(0.0);
  for (int i = 0; i < PAGES; i++) {
    found = i == page ? vec4(ranking[2 * i], ranking[2 * i + 1]) : found;
  }
  return found;
}
