/* What the input nodes tell about a shading point. */

/* Cycles' camera looks along +Z. Both functions take directions, or positions relative to view.origin. */
vec3 world_to_camera(vec3 v) { return world_to_view(v) * vec3(1.0, 1.0, -1.0); }
vec3 camera_to_world(vec3 v) { return view_to_world(v * vec3(1.0, 1.0, -1.0)); }

vec3 from_eye(ShadingPoint point)
{
#ifdef DOMAIN_WORLD
  return point.position;
#else
  return point.position - view.origin;
#endif
}

/* A camera's ray starts on its near plane. */
float ray_length_of(ShadingPoint point)
{
#ifdef DOMAIN_MATERIAL
  if (view.ray_type == RAY_CAMERA && view.is_orthographic == 0) {
    return point.ray_length * (1.0 - view.near / depth_of(from_eye(point)));
  }
#endif
  return point.ray_length;
}

vec3 window_coordinates(ShadingPoint point)
{
  return vec3(uv_of(from_eye(point)) * view.window_from_uv.xy + view.window_from_uv.zw, 0.0);
}

/* The part of an object-space direction that lies in the surface. */
vec3 surface_tangent(ShadingPoint point, vec3 direction)
{
  return cross(point.normal, normalize_or(cross(normal_to_world(direction), point.normal), vec3(0.0)));
}

/* The reflectance of a smooth dielectric, for unpolarised light. */
float fresnel_factor(float cosine, float ior)
{
  float incident = abs(cosine), refracted_squared = ior * ior - 1.0 + incident * incident;
  float refracted = sqrt(max(refracted_squared, 0.0));
  float across = (incident - refracted) / (incident + refracted);
  float along = (ior * ior * incident - refracted) / (ior * ior * incident + refracted);
  return refracted_squared > 0.0 ? 0.5 * (across * across + along * along) : 1.0;
}

float facing_factor(float cosine, float blend)
{
  blend = clamp(blend, 0.0, 1.0 - 1e-5);
  return 1.0 - pow(max(abs(cosine), 1e-30), blend < 0.5 ? 2.0 * blend : 0.5 / (1.0 - blend));
}
