/* A ray is two texels: its origin, and its direction with 1 + the roughness that it has gathered, or 0 for no ray. */
#include "lib/brdf.glsl"
#include "lib/view.glsl"

/* `margin` off the surface, on the side that the ray leaves from. */
vec3 offset_origin(vec3 position, vec3 face_normal, float margin, vec3 direction) { return position + face_normal * (dot(face_normal, direction) < 0.0 ? -margin : margin); }

/* For a point from the rasteriser: far enough off the surface that rounding cannot bring the ray back. */
vec4 ray_origin_at(vec3 position, vec3 face_normal, vec3 direction) { return vec4(offset_origin(position, face_normal, 1e-4 * length(position) + 1e-7, direction), 0.0); }

/* A step back along the ray keeps a point in a corner from slipping through the other wall. */
vec3 backed_off(vec3 position, vec3 eye, float margin) { return position + eye * (0.5 * margin); }

vec4 ray_direction_of(vec3 direction, float roughness) { return vec4(direction, 1.0 + roughness); }

vec3 cosine_direction(vec3 normal, vec2 random) { return basis_around(normal) * vec3(sqrt(random.y) * unit_circle(TAU * random.x), sqrt(1.0 - random.y)); }

/* A facet that the eye sees. The widest ones, whose light is mostly shadowed, are left out. */
vec3 visible_facet(vec3 normal, float roughness, vec3 eye, vec2 random)
{
  mat3 frame = lobe_frame(normal, eye);
  vec2 alpha = ggx_alpha(roughness, 0.0) * step(0.02, roughness);
  random.y /= 1.0 + alpha.x * alpha.y;
  return roughness < 0.02 ? normal : frame * sample_visible_normal(above_horizon(eye, frame), alpha, random);
}

/* `direction`, mirrored if need be to the side of `face_normal` that `side` names. */
vec3 kept_on_side(vec3 direction, vec3 face_normal, float side) { return direction - 2.0 * face_normal * side * min(side * dot(direction, face_normal), 0.0); }

/* Through a facet into a medium of relative index `eta`, or back from it where the light cannot pass. An index of 1 is
 * a thin sheet, which only scatters. */
vec3 transmitted_direction(vec3 eye, vec3 normal, vec3 facet, vec3 face_normal, float eta)
{
  vec3 refracted = eta == 1.0 ? normalize(0.7 * (normal - facet) - eye) : refract(-eye, facet, 1.0 / eta);
  bool passes = length_squared(refracted) > 0.0;
  return kept_on_side(passes ? refracted : reflect(-eye, facet), face_normal, passes ? -1.0 : 1.0);
}
