/* The `face` block (render/panorama/stitching.py): one face of the cube, whose image is `image`. */
#include "panorama/projection.glsl"

vec3 to_face(vec3 direction) { return direction * mat3(face.view_from_face); }

/* In the face's pixels. */
vec2 place_on_face(vec3 direction)
{
  vec3 local = to_face(direction);
  return (local.xy / max(-local.z, 1e-3) - face.corner) * face.density;
}

vec2 face_place_at(vec2 place) { return place_on_face(direction_at(place).xyz); }
ivec2 nearest_texel(vec2 on_face) { return clamp(ivec2(on_face), ivec2(0), textureSize(image, 0).xy - 1); }

/* Neighbouring faces fade into each other. The six weights of a direction add up to 1. */
float face_weight(vec3 direction)
{
  vec3 local = to_face(direction);
  vec3 weights = smoothstep(1.0 / face.reach, 1.0, abs(local) / max_of(abs(local)));
  return local.z < 0.0 ? weights.z / (weights.x + weights.y + weights.z) : 0.0;
}

/* True for exactly one face. The axes are exact, and so is the comparison. */
bool is_nearest_face(vec3 direction)
{
  vec3 size = abs(direction);
  vec3 axis = size.x >= max(size.y, size.z) ? vec3(1.0, 0.0, 0.0) : (size.y >= size.z ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0));
  return to_face(direction * axis).z < 0.0;
}

/* How far a pixel to the right, and one up, lead on the face. */
mat2 face_jacobian(vec2 place)
{
  vec2 x = vec2(0.5, 0.0), y = vec2(0.0, 0.5);
  return mat2(face_place_at(place + x) - face_place_at(place - x), face_place_at(place + y) - face_place_at(place - y));
}

/* The standard deviation of the taps, in pixels: what is left of the pixel filter after the blur that the face has
 * already, whose variance is given in its own pixels. */
vec2 tap_spread(vec2 place, float variance)
{
  mat2 steps = face_jacobian(place);
  vec2 squares = max(vec2(dot(steps[0], steps[0]), dot(steps[1], steps[1])), 1e-9);
  return sqrt(max(face.filter_variance - variance / squares, 0.0));
}
