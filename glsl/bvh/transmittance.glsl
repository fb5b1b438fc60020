/* Shadow rays. They go straight through cut-outs, tinted sheets and glass.
 *
 * That is right for a pane or a shell, whose two sides undo each other's refraction. So a ray also works out how far it
 * would have been bent, and solid glass, which bends it, casts a shadow. */
#include "bvh/baked.glsl"
#include "bvh/ray.glsl"

#define MAX_CROSSINGS 48

const float UNTRACED_CAUSTIC = 0.35; /* Stands for the caustic where no paths look for it. */

/* How well the straight ray stands for one that has passed `crossings` sides of glass. */
float straightness(vec3 direction, vec3 bent, int crossings)
{
  return (crossings & 1) != 0 ? 1.0 : 1.0 - smoothstep(0.05, 0.3, distance(direction, bent));
}

struct ShadowRay {
  vec3 origin;
  vec3 direction;
  float reach; /* 0 for no ray. */
  int blockers; /* Shadow linking: the bit of the set that counts, or 0 for all. */
  /* Near the terminator a facet turns away from the light before its smooth normal does. A ray from there starts under
   * the surface of this instance, and may come out of it once. Otherwise -1. */
  int inside;
  float caustic; /* The share that solid glass lets through. */
};

ShadowRay shadow_ray(vec3 position, vec3 face_normal, float margin, vec3 direction, float reach)
{
  return make_ShadowRay(offset_origin(position, face_normal, margin, direction), direction, reach - 2.0 * margin, 0, -1, UNTRACED_CAUSTIC);
}

#if BAKED_TRANSMISSION
/* What one surface lets through. Glass also turns `bent`. */
vec3 crossing_tint(Hit hit, vec3 direction, inout vec3 bent, inout int crossings)
{
  HitNormals normals = normals_at(hit, direction);
  ivec2 texel = baked_texel(hit, !normals.is_backfacing); /* The side that the light meets. */
  uvec4 bits = texelFetch(baked_transmission, texel, 0);
  Surface surface = blank_surface(normals.face, normals.shading);
  unpack_baked(texelFetch(baked_surfaces, texel, 0), surface);
  vec3 clear = unpack_color(bits.z), refraction = unpack_color(bits.y) * under_glass(surface.specular, abs(dot(normals.shading, direction)));
  /* A material that turns clear for shadow rays has given up its refraction. */
  refraction *= clamp01((1.0 - mean_of(clear)) / max(1.0 - mean_of(unpack_color(bits.x)), 1e-3));
  if (max_of(refraction) > 0.0 && surface.ior != 1.0) {
    /* It is zero from where the bent ray would not have passed. */
    bent = dot(bent, normals.shading) < 0.0 ? refract(bent, normals.shading, normals.is_backfacing ? surface.ior : 1.0 / surface.ior) : vec3(0.0);
    crossings++;
  }
  return clear + refraction;
}
#endif

vec3 transmittance(ShadowRay ray)
{
  vec3 through = vec3(1.0), bent = ray.direction;
  float near = 0.0;
  int crossings = 0;
  bool goes_on = ray.reach > 0.0;
  for (int i = 0; i < MAX_CROSSINGS && goes_on; i++) {
    Hit hit = trace_ray(ray.origin, ray.direction, near, ray.reach, SHADOW_RAY, ray.inside < 0);
    bool is_hit = hit.triangle >= 0;
    vec3 tint = vec3(0.0);
#if BAKED_TRANSMISSION
    if (is_hit && hit.may_pass) {
      tint = crossing_tint(hit, ray.direction, bent, crossings);
    }
#endif
#if SHADOW_LINKING
    tint = ray.blockers == 0 || (int(entry_texel(blocker_sets, 1, hit.instance, 0).x) & ray.blockers) != 0 ? tint : vec3(1.0);
#endif
    through *= ray.inside >= 0 ? vec3(is_hit && hit.instance == ray.inside) : (is_hit ? tint : vec3(1.0));
    ray.inside = -1;
    near = hit.distance * 1.00001;
    goes_on = is_hit && max_of(through) > 1e-3;
    BREAK_IF(!goes_on);
  }
  return through * mix(ray.caustic, 1.0, straightness(ray.direction, bent, crossings));
}
