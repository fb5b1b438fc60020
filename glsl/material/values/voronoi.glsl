/* Cellular noise in 1 to 4 dimensions (Worley 1996, "A Cellular Texture Basis Function"), with one site in each
 * lattice cell. Coordinates are vec4s whose unused axes are zero. */
#include "material/values/hash.glsl"

#define VORONOI_EUCLIDEAN 0
#define VORONOI_MANHATTAN 1
#define VORONOI_CHEBYCHEV 2
#define VORONOI_MINKOWSKI 3

#define VORONOI_F1 0
#define VORONOI_F2 1
#define VORONOI_SMOOTH_F1 2

struct Cells {
  int dimensions;
  int metric;
  float exponent;
  float randomness;
  float smoothness;
};

struct Site {
  float distance;
  vec3 color;
  vec4 position;
};

/* Jarzynski and Olano 2020, "Hash Functions for GPU Rendering", on signed integers as in Blender. */
ivec4 pcg_shuffle(ivec4 v, int dimensions)
{
  if (dimensions == 2) {
    v.x += v.y * 1664525;
    v.y += v.x * 1664525;
    return v;
  }
  v.x += v.y * (dimensions == 3 ? v.z : v.w);
  v.y += v.z * v.x;
  v.z += v.x * v.y;
  v.w += v.y * v.z;
  return v;
}

vec4 pcg_hashed(vec4 cell, int dimensions)
{
  ivec4 v = pcg_shuffle(ivec4(cell) * 1664525 + 1013904223, dimensions);
  return vec4(pcg_shuffle(v ^ (v >> 16), dimensions) & 0x7fffffff) / 2147483647.0;
}

vec4 used_axes(Cells cells) { return vec4(greaterThan(ivec4(cells.dimensions), ivec4(0, 1, 2, 3))); }

/* Where the site of `home + offset` lies, from the corner of `home`. */
vec4 site_position(Cells cells, vec4 home, vec4 offset)
{
  vec4 cell = home + offset;
  vec4 random = cells.dimensions == 1 ? vec4(hashed(vec4(cell.x, 0.0, 0.0, 0.0), 1)) :
                                        pcg_hashed(cell, cells.dimensions);
  return offset + random * cells.randomness * used_axes(cells);
}

vec3 site_color(Cells cells, vec4 cell)
{
  return cells.dimensions == 1 ? hashed_color(vec4(cell.x, 0.0, 0.0, 0.0), 1) :
                                 pcg_hashed(cell, max(cells.dimensions, 3)).rgb;
}

float cell_distance(Cells cells, vec4 v)
{
  v = abs(v);
  if (cells.metric == VORONOI_MINKOWSKI) {
    vec4 powers = mix(pow(v, vec4(cells.exponent)), vec4(0.0), equal(v, vec4(0.0)));
    return pow(dot(powers, vec4(1.0)), 1.0 / cells.exponent);
  }
  return cells.metric == VORONOI_EUCLIDEAN ? length(v) :
         cells.metric == VORONOI_MANHATTAN ? v.x + v.y + v.z + v.w : max(max_of(v.xyz), v.w);
}

/* The cells within `reach` are counted through like an odometer: one flat loop compiles far faster than four. */
int neighbour_count(Cells cells, int reach)
{
  ivec4 sides = 1 + 2 * reach * ivec4(used_axes(cells));
  return sides.x * sides.y * sides.z * sides.w;
}

vec4 next_neighbour(Cells cells, vec4 offset, float reach)
{
  bvec3 is_full = equal(offset.xyz, vec3(reach));
  vec4 carry = vec4(true, is_full.x, all(is_full.xy), all(is_full));
  offset += carry;
  return mix(offset, vec4(-reach), greaterThan(offset, vec4(reach))) * used_axes(cells);
}

#define FOR_NEIGHBOURS(reach) \
  vec4 offset = -float(reach) * used_axes(cells); \
  for (int left = neighbour_count(cells, reach); left > 0; left--, offset = next_neighbour(cells, offset, float(reach)))

/* The cell, as an offset from the one of `p`, with the nearest site or the second nearest. */
vec4 ranked_cell(Cells cells, vec4 p, bool wants_second)
{
  vec2 best = vec2(1e30);
  vec4 nearest = vec4(0.0), second = vec4(0.0);
  FOR_NEIGHBOURS(1) {
    float away = cell_distance(cells, site_position(cells, floor(p), offset) - fract(p));
    second = away < best.x ? nearest : away < best.y ? offset : second;
    nearest = away < best.x ? offset : nearest;
    best = vec2(min(best.x, away), clamp(away, best.x, best.y));
  }
  return wants_second ? second : nearest;
}

Site ranked_site(Cells cells, vec4 p, bool wants_second)
{
  vec4 offset = ranked_cell(cells, p, wants_second);
  vec4 position = site_position(cells, floor(p), offset);
  return make_Site(cell_distance(cells, position - fract(p)), site_color(cells, floor(p) + offset), floor(p) + position);
}

/* Quilez, "Smooth Voronoi": a running smooth minimum, which also blends colour and position. */
Site smooth_site(Cells cells, vec4 p)
{
  float softness = clamp(cells.smoothness * 0.5, 1e-8, 0.5);
  Site blend = make_Site(0.0, vec3(0.0), vec4(0.0));
  bool is_first = true;
  FOR_NEIGHBOURS(2) {
    vec4 position = site_position(cells, floor(p), offset);
    float away = cell_distance(cells, position - fract(p));
    float share = is_first ? 1.0 : smoothstep(-softness, softness, blend.distance - away);
    float dip = softness * share * (1.0 - share), lesser_dip = dip / (1.0 + 3.0 * softness);
    blend.distance = mix(blend.distance, away, share) - dip;
    blend.color = mix(blend.color, site_color(cells, floor(p) + offset), share) - lesser_dip;
    blend.position = mix(blend.position, position, share) - lesser_dip;
    is_first = false;
  }
  blend.position = (blend.position + floor(p)) * used_axes(cells);
  return blend;
}

/* Quilez, "Voronoi edges": the distance to the nearest plane that parts the nearest site from another. */
float edge_distance(Cells cells, vec4 p)
{
  vec4 own = site_position(cells, floor(p), cells.dimensions == 1 ? vec4(0.0) : ranked_cell(cells, p, false));
  float nearest = 1e30;
  FOR_NEIGHBOURS(1) {
    vec4 other = site_position(cells, floor(p), offset);
    float away = dot((own + other) * 0.5 - fract(p), normalize(other - own));
    bool is_another = dot(other - own, other - own) > 1e-4;
    nearest = is_another ? min(nearest, cells.dimensions == 1 ? abs(away) : away) : nearest;
  }
  return nearest;
}

/* Half the way from the nearest site to its own nearest neighbour. */
float voronoi_sphere_radius(Cells cells, vec4 p)
{
  vec4 home = floor(p) + ranked_cell(cells, p, false);
  vec4 own = site_position(cells, home, vec4(0.0));
  float nearest = 1e30;
  FOR_NEIGHBOURS(1) {
    nearest = dot(offset, offset) > 0.0 ? min(nearest, distance(own, site_position(cells, home, offset))) : nearest;
  }
  return nearest * 0.5;
}

struct Octaves {
  float detail;
  float roughness;
  float lacunarity;
  bool is_normalized;
};

/* A fractional detail fades one more octave in. */
float octave_count(Octaves octaves) { return octaves.roughness > 0.0 ? clamp(octaves.detail, 0.0, 15.0) + 1.0 : 1.0; }

Site voronoi_sites(Cells cells, Octaves octaves, int feature, vec4 p)
{
  Site sum = make_Site(0.0, vec3(0.0), vec4(0.0));
  float amplitude = 1.0, frequency = 1.0, range = 0.0;
  float wanted = octave_count(octaves);
  for (int octave = 0; octave < min(int(ceil(wanted)), 16); octave++) {
    Site site = feature == VORONOI_SMOOTH_F1 ? smooth_site(cells, p * frequency) :
                                               ranked_site(cells, p * frequency, feature == VORONOI_F2);
    float weight = amplitude * min(wanted - float(octave), 1.0);
    sum.distance += site.distance * weight;
    sum.color += site.color * weight;
    sum.position = mix(sum.position, site.position / frequency, weight);
    range += weight;
    amplitude *= clamp01(octaves.roughness);
    frequency *= octaves.lacunarity;
  }
  if (octaves.is_normalized) {
    float farthest = cell_distance(cells, (0.5 + 0.5 * cells.randomness) * used_axes(cells));
    sum.distance /= range * farthest * (feature == VORONOI_F2 ? 2.0 : 1.0);
    sum.color /= range;
  }
  return sum;
}

float voronoi_edges(Cells cells, Octaves octaves, vec4 p)
{
  float farthest = 0.5 + 0.5 * cells.randomness;
  float nearest = 8.0, amplitude = 1.0, frequency = 1.0, range = farthest;
  float wanted = octave_count(octaves);
  for (int octave = 0; octave < min(int(ceil(wanted)), 16); octave++) {
    float weight = amplitude * min(wanted - float(octave), 1.0);
    nearest = mix(nearest, min(nearest, edge_distance(cells, p * frequency) / frequency), weight);
    range = mix(range, farthest / frequency, weight);
    amplitude *= clamp01(octaves.roughness);
    frequency *= octaves.lacunarity;
  }
  return octaves.is_normalized ? nearest / range : nearest;
}
