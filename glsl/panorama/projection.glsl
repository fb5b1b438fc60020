/* The `panorama` block (render/panorama/faces.py): where each point of a panoramic image looks. */
#include "lib/math.glsl"

#define EQUIRECTANGULAR 0
#define CENTRAL_CYLINDRICAL 1
#define EQUIANGULAR_CUBEMAP_FACE 2
#define FISHEYE_EQUIDISTANT 3
#define FISHEYE_LENS_POLYNOMIAL 5

/* From the lens's axis. The equisolid fisheye and the mirror ball differ only in their scale. */
float fisheye_angle(float radius)
{
  vec4 k = panorama.coefficients;
  if (panorama.projection == FISHEYE_LENS_POLYNOMIAL) {
    return panorama.constant_term + radius * (k.x + radius * (k.y + radius * (k.z + radius * k.w)));
  }
  return panorama.projection == FISHEYE_EQUIDISTANT ? radius : 2.0 * asin(min(radius, 1.0)) + max(radius - 1.0, 0.0);
}

/* For a place in the image, in pixels: a direction in view space, and in W whether the lens reaches that far. */
vec4 direction_at(vec2 place)
{
  vec2 p = panorama.corner + place * panorama.pixel;
  if (panorama.projection == EQUIRECTANGULAR) {
    return vec4(sin(p.x) * cos(p.y), sin(p.y), -cos(p.x) * cos(p.y), 1.0);
  }
  if (panorama.projection == CENTRAL_CYLINDRICAL) {
    return vec4(normalize(vec3(sin(p.x), p.y, -cos(p.x))), 1.0);
  }
  if (panorama.projection == EQUIANGULAR_CUBEMAP_FACE) {
    return vec4(normalize(vec3(tan(p), -1.0)), 1.0);
  }
  float radius = length(p), angle = fisheye_angle(radius);
  return vec4(p / max(radius, 1e-20) * sin(angle), -cos(angle), abs(angle) <= panorama.half_angle ? 1.0 : 0.0);
}
