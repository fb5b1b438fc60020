/* Specular lobes under light from the scene. A lobe's "specular radiance" is the mean radiance of the surfaces in it, and
 * in alpha the share of it that sees the sky, so that nothing is counted twice. */
#include "sky/light.glsl"

/* Where a lobe's weight is: rough ones lean toward the normal. */
vec3 lobe_direction(Lobe lobe, vec3 eye)
{
  return normalize_or(mix(reflect(-eye, lobe.normal), lobe.normal, square(lobe.roughness)), lobe.normal);
}

/* A direction from the lobe, made `share` as wide. Those that would enter the surface are mirrored out of it. */
vec3 sample_lobe(Lobe lobe, float anisotropy, vec3 tangent, vec3 face_normal, vec3 eye, float share, vec2 random)
{
  mat3 frame = lobe_frame(lobe.normal, anisotropy > 0.01 ? tangent : eye);
  vec3 local_eye = above_horizon(eye, frame);
  vec2 alpha = ggx_alpha(lobe.roughness, anisotropy) * share;
  /* The widest facets reflect below the horizon, and count for little. */
  random.y /= 1.0 + alpha.x * alpha.y;
  vec3 direction = frame * reflect(-local_eye, sample_visible_normal(local_eye, alpha, random));
  return direction - 2.0 * min(dot(direction, face_normal), 0.0) * face_normal;
}

/* Whether the second lobe, a coat for one, shows a clearer image than the first. */
bool is_second_sharper(Surface surface)
{
#if SECOND_LOBE
  bool has_first = max_of(surface.specular.f0 + surface.specular.edge) > 0.0, has_second = max_of(surface.second.f0 + surface.second.edge) > 0.0;
  return has_second && (surface.second.roughness < surface.specular.roughness || !has_first);
#else
  return false;
#endif
}

Lobe sharpest_lobe(Surface surface)
{
  if (is_second_sharper(surface)) {
    return surface.second;
  }
  return surface.specular;
}

vec3 glossy_light(Surface surface, vec3 eye, vec4 first_radiance, vec4 second_radiance, vec3 diffuse_light)
{
  vec3 from_sky = sky_over_lobe(surface.specular, surface.anisotropy, surface.tangent, eye);
  vec3 light = lobe_albedo(surface.specular, eye) * (first_radiance.rgb + first_radiance.a * from_sky);
#if SECOND_LOBE
  from_sky = sky_over_lobe(surface.second, 0.0, vec3(0.0), eye);
  light += lobe_albedo(surface.second, eye) * (second_radiance.rgb + second_radiance.a * from_sky);
#endif
#if SHEEN
  light += surface.sheen * diffuse_light;
#endif
  return light;
}
