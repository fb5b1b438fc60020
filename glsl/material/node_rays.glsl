/* The rays of material/traced.glsl, through the BVH. They meet every triangle, whatever its material. */
#include "bvh/normals.glsl"
#include "bvh/ray.glsl"
#include "gi/loops.glsl"
#include "lib/noise.glsl"

#define ANY_RAY (CAMERA_RAY | SHADOW_RAY | DIFFUSE_RAY | GLOSSY_RAY)

Hit node_ray(vec3 position, vec3 direction, float near, float far, int flag, bool stops_early, bool is_local)
{
  only_instance = is_local ? object.index : NO_INSTANCE;
  Hit hit = trace_ray(position, direction, near, far, is_local ? ANY_RAY : flag, stops_early);
  only_instance = NO_INSTANCE;
  return hit;
}

/* A shading point is in world space, and has been rounded there too. */
float point_margin(ShadingPoint point) { return 2.0 * hit_margin(point.position - view.origin) + 3e-7 * length(point.position); }

/* One of `count` points of a Fibonacci lattice, which `noise` shifts. */
vec2 lattice_point(int index, int count, vec2 noise) { return vec2(fract(noise.x + GOLDEN_STEP * float(index)), (float(index) + noise.y) / float(count)); }

float traced_occlusion(ShadingPoint point, vec3 normal, float reach, bool is_local, int count)
{
  vec2 noise = sample_noise(gl_FragCoord.xy, 41);
  float open = 0.0, margin = point_margin(point);
  for (int i = 0; i < count; i++) {
    vec3 direction = cosine_direction(normal, lattice_point(i, count, noise));
    vec3 origin = offset_origin(point.position - view.origin, point.true_normal, margin, direction);
    open += float(node_ray(origin, direction, 0.0, reach, SHADOW_RAY, true, is_local).triangle < 0);
    BREAK_IF(i + 1 >= count);
  }
  return open / float(count);
}

NodeHit traced_hit(ShadingPoint point, vec3 origin, vec3 direction, float reach, bool is_local)
{
  float margin = point_margin(point);
  vec3 start = offset_origin(origin - view.origin, point.true_normal, distance(origin, point.position) < margin ? margin : 0.0, direction);
  Hit hit = node_ray(start, direction, 0.0, length_squared(direction) > 0.0 ? reach : 0.0, ANY_RAY, false, is_local);
  if (hit.triangle < 0) {
    return no_hit(reach);
  }
  return make_NodeHit(hit.instance, hit.distance, origin + direction * hit.distance, normals_at(hit, direction).shading);
}

/* How much a point on this object counts, for the density of the probes that could have found it. `offset` is in radii,
 * and both are in the probes' frame. Half of the probes run along its Z, and each has a density of (1 - r^2)^3. */
float probe_weight(vec3 offset, vec3 face_normal)
{
  float falloff = max(1.0 - length(offset), 0.0);
  vec3 densities = max(1.0 - length_squared(offset) + offset * offset, 0.0);
  return falloff * falloff * falloff / max(dot(densities * densities * densities, vec3(1.0, 1.0, 2.0) * abs(face_normal)), 1e-6);
}

/* The object's normals within `radius`, under Cycles' cubic falloff. `count` is a multiple of 4. The surface is found
 * by probes along three axes: King et al. 2013, "BSSRDF Importance Sampling". */
vec3 mean_normal_around(ShadingPoint point, float radius, int count)
{
  const int MAX_PROBE_CROSSINGS = 4;
  vec2 noise = sample_noise(gl_FragCoord.xy, 43), turn = unit_circle(TAU * fract(GOLDEN_STEP * float(view.sample_index)));
  mat3 frame = lobe_frame(point.true_normal, basis_around(point.true_normal) * vec3(turn, 0.0));
  vec3 sum = vec3(0.0);
  float near = 0.0;
  int probe = radius > 0.0 ? 0 : count, crossings = 0;
  for (int i = 0; i < count * MAX_PROBE_CROSSINGS && probe < count; i++) {
    /* Two opposite ones along the normal, so that a curved surface keeps its own. Then one along each tangent. */
    int kind = probe & 3;
    vec2 random = lattice_point(probe / 4, count / 4, noise);
    float aside = sqrt(1.0 - sqrt(sqrt(1.0 - random.y))), height = sqrt(1.0 - aside * aside);
    vec3 start = vec3(aside * unit_circle(TAU * random.x) * ((kind & 1) == 0 ? 1.0 : -1.0), height), way = vec3(0.0, 0.0, -1.0);
    start = kind < 2 ? start : (kind == 2 ? start.zxy : start.xzy);
    way = kind < 2 ? way : (kind == 2 ? way.zxy : way.xzy);
    vec3 direction = frame * way;
    Hit hit = node_ray(point.position - view.origin + frame * start * radius, direction, near, 2.0 * height * radius, ANY_RAY, false, true);
    bool is_hit = hit.triangle >= 0;
    HitNormals normals = normals_at(hit, direction);
    float weight = probe_weight(start + way * hit.distance / radius, normals.face * frame);
    sum += is_hit ? normals.shading * (normals.is_backfacing == point.is_backfacing ? weight : -weight) : vec3(0.0);
    crossings = is_hit ? (crossings + 1) % MAX_PROBE_CROSSINGS : 0;
    near = crossings > 0 ? hit.distance + 1e-3 * radius : 0.0;
    probe += int(crossings == 0);
    BREAK_IF(probe >= count);
  }
  return normalize_or(sum, point.normal);
}
