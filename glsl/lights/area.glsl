/* Area lights, integrated over their outline.
 *
 * Lambert's formula gives the cosine-weighted solid angle of a polygon. GGX's visible normals become such a cosine
 * once slopes are divided by alpha (Heitz 2018, "Sampling the GGX Distribution of Visible Normals"), so the same formula,
 * applied to the outline's half vectors, gives the highlight. That needs no fitted table, and covers anisotropy.
 */
#include "lib/brdf.glsl"
#include "lights/table.glsl"

/* Under this angular radius the polygon's edges cancel to rounding noise, and a disk is as good. */
const float SMALLEST_OUTLINE = 0.02;

/* One edge's term of Lambert's formula. */
vec3 edge_form_factor(vec3 from, vec3 to)
{
  vec3 normal = cross(from, to - from);
  float sine = length(normal);
  return sine > 1e-12 ? normal * (atan(sine, dot(from, to)) / sine) : vec3(0.0);
}

/* The half vectors of a straight edge lie on a curve, so it is followed in short steps. */
vec3 half_vector_form_factor(vec3 from, vec3 to, vec3 eye, vec2 alpha)
{
  const float LONGEST_STEP = 0.15; /* Radians. */
  vec3 onward = to - from * dot(from, to), squeeze = vec3(1.0 / alpha, 1.0);
  float angle = atan(length(onward), dot(from, to));
  onward = normalize_or(onward, vec3(0.0));
  int steps = min(int(angle / LONGEST_STEP), 20) + 1;
  vec2 turn = unit_circle(angle / float(steps)), spoke = turn;
  vec3 sum = vec3(0.0), previous = normalize((from + eye) * squeeze);
  for (int i = 1; i <= steps; i++) {
    vec3 next = normalize(((i == steps ? to : from * spoke.x + onward * spoke.y) + eye) * squeeze);
    sum += edge_form_factor(previous, next);
    previous = next;
    spoke = rotate_by(spoke, turn);
  }
  return sum;
}

/* The vector form factor, in `frame`, of the outline above the horizon: of its directions, or of its stretched half
 * vectors with `eye`. An ellipse is a polygon of equal area that turns from sample to sample. */
vec3 outline_form_factor(Light light, vec3 position, mat3 frame, bool of_half_vectors, vec3 eye, vec2 alpha)
{
  bool is_round = light.shape == LIGHT_ELLIPSE;
  int corners = is_round ? lighting.ellipse_corners : 4;
  float wedge = TAU / float(corners), radius = is_round ? sqrt(wedge / sin(wedge)) : sqrt(2.0);
  vec2 turn = unit_circle(wedge), spoke = radius * unit_circle(wedge * (is_round ? view.sample_offset.x : 0.5));
  vec3 centre = (light.position - position) * frame;
  vec3 x = light.axes[0] * frame * light.half_size.x, y = light.axes[1] * frame * light.half_size.y;
  vec3 first = centre + x * spoke.x + y * spoke.y, corner = first, sum = vec3(0.0);
  vec3 sets = vec3(0.0, 0.0, 1.0), rises = sets;
  for (int i = 1; i <= corners + 1; i++) {
    spoke = rotate_by(spoke, turn);
    vec3 from = corner, to = i >= corners ? first : centre + x * spoke.x + y * spoke.y;
    corner = to;
    bool is_seen = max(from.z, to.z) > 0.0;
    if (is_seen && min(from.z, to.z) <= 0.0) {
      vec3 crossing = mix(from, to, from.z / (from.z - to.z));
      if (to.z <= 0.0) {
        sets = to = crossing;
      }
      else {
        rises = from = crossing;
      }
    }
    if (i > corners) { /* The last edge runs along the horizon. */
      from = sets;
      to = rises;
      is_seen = true;
    }
    from = normalize(from);
    to = normalize(to);
    sum += float(is_seen) * (of_half_vectors ? half_vector_form_factor(from, to, eye, alpha) : edge_form_factor(from, to));
  }
  return sum * (sum.z < 0.0 ? -1.0 : 1.0) / TAU;
}

/* What a white Lambertian surface reflects of a radiance of 1. */
float area_diffuse(Light light, vec3 position, vec3 normal)
{
  return outline_form_factor(light, position, basis_around(normal), false, vec3(0.0), vec2(1.0)).z;
}

vec3 area_specular(Light light, Incident incident, vec3 position, Lobe lobe, mat3 frame, vec3 eye, vec2 alpha)
{
  vec3 form = outline_form_factor(light, position, frame, true, eye, alpha);
  vec3 stretched_eye = normalize(vec3(eye.xy * alpha, eye.z));
  float facets = clamp01(2.0 * dot(stretched_eye, form) / (1.0 + stretched_eye.z));
  /* Fresnel and shadowing vary slowly, so they are taken at the facets' mean. */
  vec3 halfway = normalize_or(vec3(form.xy * alpha, form.z), vec3(0.0, 0.0, 1.0));
  vec3 toward = reflect(-eye, halfway), tint = incident.tint;
#if UNEVEN_AREA_LIGHTS
  /* A lobe that is narrower than the light sees only the part of it around that mean. */
  vec3 receiver = (position - light.position) * light.axes, ray = frame * toward * light.axes;
  vec2 at = clamp(receiver.xy - ray.xy * receiver.z / max(ray.z, 1e-4), -light.half_size, light.half_size);
  float narrowness = square(incident.spread) / (square(incident.spread) + 0.5 * alpha.x * alpha.y);
  tint = mix(tint, area_tint_at(light, at, receiver), narrowness);
#endif
  /* Shadowing does bend near the horizon, so it is taken a little above and below. */
  float rise = min(0.7 * min(incident.spread, 2.0 * alpha.x), 0.8 * toward.z) * length(toward.xy);
  float lit = 0.5 * (smith_lit_share(eye, toward + vec3(0.0, 0.0, rise), alpha) + smith_lit_share(eye, toward - vec3(0.0, 0.0, rise), alpha));
  return incident.radiance * tint * facets * lit * reflectance(lobe, dot(eye, halfway));
}
