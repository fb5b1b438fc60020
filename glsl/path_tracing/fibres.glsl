/* Fibres in the path tracer. A fibre is a part of its surface's diffuse lobe, and multiple scattering is the path itself. */
#include "bvh/ray.glsl"
#include "hair/bsdf.glsl"
#include "lighting/disk.glsl"

bool is_fibre(Surface surface) { return surface.fibre.kind != FIBRE_NONE; }

/* The share of the diffuse lobe's rays that the other shaders send. */
float matte_odds(Surface surface) { return mean_of(matte_share(surface.fibre, surface.diffuse) * surface.diffuse) / max(mean_of(surface.diffuse), 1e-9); }

/* The whole diffuse lobe, as Reflected.diffuse has it, and the density of its rays. */
vec4 fibre_lobe(Surface surface, vec3 eye, vec3 direction, float spread, bool is_lamp)
{
  vec4 own = fibre_scattering(widened(surface.fibre, spread), eye, direction, is_lamp);
  float lambert = cosine_over_disk(dot(surface.normal, direction), spread) / PI;
  return vec4(own.rgb / max(surface.diffuse, 1e-5) + matte_share(surface.fibre, surface.diffuse) * lambert, mix(own.w, lambert, matte_odds(surface)));
}

vec3 fibre_lobe_direction(Surface surface, vec3 eye, vec2 random)
{
  float odds = matte_odds(surface);
  if (random.x < odds) {
    return cosine_direction(surface.normal, vec2(random.x / odds, random.y));
  }
  return fibre_direction(surface.fibre, eye, vec2((random.x - odds) / max(1.0 - odds, 1e-9), random.y));
}

/* The lobes already hold all that happens inside of the fibre, so a ray starts beyond its tube. */
vec3 origin_beyond_fibre(Surface surface, vec3 position, vec3 usual, vec3 direction)
{
  const float CLEARANCE = 1.6; /* In radii. A tube of three sides is that much wider at its edges. */
  Fibre fibre = surface.fibre;
  float way = CLEARANCE * fibre.radius / max(cosine_of_sine(dot(direction, fibre.tangent)), 0.1);
  return is_fibre(surface) && fibre.radius > 0.0 ? position - surface.smooth_normal * (0.9 * fibre.radius) + direction * way : usual;
}

/* A tube of few sides has poor normals, so a fibre narrower than `footprint` is met at a random place instead. */
void meet_fibre(inout Surface surface, vec3 eye, float footprint, float random)
{
  bool is_narrow = surface.fibre.radius > 0.0 && surface.fibre.radius < footprint;
  surface.fibre.offset = is_narrow ? 2.0 * random - 1.0 : offset_on_fibre(surface.fibre, eye, surface.smooth_normal);
}
