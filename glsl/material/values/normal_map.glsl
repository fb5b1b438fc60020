/* Maps are made for the front of a surface; a back face sees their normals reversed. */
float front_sign(ShadingPoint point) { return point.is_backfacing ? -1.0 : 1.0; }

/* MikkTSpace: the frame is built in object space, and is not made orthonormal. `tangent.w` is its handedness. */
vec3 normal_in_frame(ShadingPoint point, vec3 base, vec4 tangent, vec3 bent)
{
  vec3 local = mat3(tangent.xyz, tangent.w * cross(base, tangent.xyz), base) * bent;
  bool has_frame = length_squared(tangent.xyz) > 0.0;
  return has_frame ? normalize_or(front_sign(point) * normal_to_world(local), point.normal) : point.normal;
}

vec3 toward_normal(vec3 start, vec3 end, float strength)
{
  return normalize_or(mix(start, end, max(strength, 0.0)), start);
}

vec3 tangent_space_normal(ShadingPoint point, vec4 tangent, vec3 bent, float strength)
{
  vec3 weakened = vec3(bent.xy * strength, mix(1.0, bent.z, clamp01(strength)));
  return normal_in_frame(point, front_sign(point) * normal_to_object(point.normal), tangent, weakened);
}

/* For a map that holds the slopes of the displacement too. `original` is the normal before displacement. */
vec3 normal_on_original(ShadingPoint point, vec3 original, vec4 tangent, vec3 bent, float strength)
{
#if defined(DOMAIN_MATERIAL) && DISPLACEMENT
  return toward_normal(point.normal, normal_in_frame(point, original, tangent, bent), strength);
#else
  return tangent_space_normal(point, tangent, bent, strength);
#endif
}
