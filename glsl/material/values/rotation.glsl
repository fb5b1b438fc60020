/* Rodrigues' formula. A zero axis turns nothing. */
vec3 turned_about(vec3 v, vec3 axis, float angle)
{
  vec3 unit = normalize_or(axis, vec3(0.0));
  vec3 sideways = cross(unit, v);
  return v + sideways * sin(angle) + cross(unit, sideways) * (1.0 - cos(angle));
}

/* About X, then Y, then Z. */
vec3 turned_by_euler(vec3 v, vec3 angles)
{
  v.yz = rotate_by(v.yz, unit_circle(angles.x));
  v.zx = rotate_by(v.zx, unit_circle(angles.y));
  v.xy = rotate_by(v.xy, unit_circle(angles.z));
  return v;
}

vec3 turned_back_by_euler(vec3 v, vec3 angles)
{
  v.xy = rotate_by(v.xy, unit_circle(-angles.z));
  v.zx = rotate_by(v.zx, unit_circle(-angles.y));
  v.yz = rotate_by(v.yz, unit_circle(-angles.x));
  return v;
}
