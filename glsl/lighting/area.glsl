/* Area lights, integrated over their outline.
 *
 * Lambert's formula gives the cosine-weighted solid angle of a polygon. GGX's visible normals become such a cosine
 * once slopes are divided by alpha (Heitz 2018, "Sampling the GGX Distribution of Visible Normals"), so the same formula,
 * applied to the outline's half vectors, gives the highlight. That needs no fitted table, and covers anisotropy.
 */
#include "lib/brdf.glsl"
#include "lighting/lights.glsl"

/* Under this angular radius the polygon's edges cancel to rounding noise, and a disk is as good. */
const float SMALLEST_OUTLINE = 0.02;

/* The outline's vector form factor in `frame`: of its directions, or of its stretched half vectors with `eye`. */
vec3 outline_form_factor(Light light, vec3 position, mat3 frame, bool of_half_vectors, vec3 eye, vec2 alpha)
{
  vec3 centre = (light.position - position) * frame;
  vec3 x = light.axes[0] * frame * light.half_size.x, y = light.axes[1] * frame * light.half_size.y;
  /* Corners under the horizon slide up to it within the light's plane, which clips the outline. */
  vec3 facing = light.axes[2] * frame, uphill = vec3(0.0, 0.0, 1.0) - facing * facing.z;
  uphill /= max(uphill.z, 1e-6);

  bool is_round = light.shape == LIGHT_ELLIPSE;
  int corners = lighting.outline_corners;
  float wedge = TAU / float(corners), equal_area = sqrt(wedge / sin(wedge));
  vec2 turn = unit_circle(wedge), spoke = unit_circle(is_round ? wedge * view.sample_offset.x : 0.0);
  vec3 sum = vec3(0.0), previous = vec3(0.0);
  float highest = 0.0;
  for (int i = 0; i <= corners; i++) {
    vec2 at = spoke * (is_round ? equal_area : 1.0 / max_of(abs(spoke)));
    spoke = i + 1 == corners ? unit_circle(is_round ? wedge * view.sample_offset.x : 0.0) : rotate_by(spoke, turn);
    vec3 corner = centre + x * at.x + y * at.y;
    highest = max(highest, corner.z);
    corner = normalize(corner - uphill * min(corner.z, 0.0));
    if (of_half_vectors) {
      corner = normalize((corner + eye) / vec3(alpha, 1.0));
    }
    vec3 edge = cross(previous, corner - previous);
    float sine = length(edge);
    sum += sine > 1e-12 ? edge * (atan(sine, dot(previous, corner)) / sine) : vec3(0.0);
    previous = corner;
  }
  return highest > 0.0 ? sum * (sum.z < 0.0 ? -1.0 : 1.0) / TAU : vec3(0.0);
}

/* What a white Lambertian surface reflects of a radiance of 1. */
float area_diffuse(Light light, vec3 position, vec3 normal)
{
  return outline_form_factor(light, position, basis_around(normal), false, vec3(0.0), vec2(1.0)).z;
}

vec3 area_specular(Light light, vec3 position, Lobe lobe, mat3 frame, vec3 eye, vec2 alpha)
{
  vec3 form = outline_form_factor(light, position, frame, true, eye, alpha);
  vec3 stretched_eye = normalize(vec3(eye.xy * alpha, eye.z));
  float facets = clamp01(2.0 * dot(stretched_eye, form) / (1.0 + stretched_eye.z));
  /* Fresnel and shadowing vary slowly, so they are taken at the facets' mean. */
  vec3 halfway = normalize_or(vec3(form.xy * alpha, form.z), vec3(0.0, 0.0, 1.0));
  return facets * smith_lit_share(eye, reflect(-eye, halfway), alpha) * reflectance(lobe, dot(eye, halfway));
}
