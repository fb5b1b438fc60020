/* On a coarse grid: the mean light of the sky and of the surfaces around each point. Alpha is how much brighter the
 * half that lies ahead is, from -1 to 1. */
#include "indirect/cached.glsl"
#include "volumes/attenuation.glsl"
#include "volumes/slices.glsl"

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID);
  vec3 at = (vec3(cell) + 0.5) / vec3(imageSize(out_ambient));
  if (max_of(at) > 1.0) {
    return;
  }
  vec3 position = position_at(at.xy, slice_depth(at.z));
  mat3 frame = basis_around(-toward_eye(position));
  Ambience ambience = ambience_at(position, vec3(0.0));
  vec3 sum = vec3(0.0);
  float ahead = 0.0;
  for (int i = 0; i < params.sides; i++) {
    vec3 local = vec3(equal(ivec3(i / 2), ivec3(0, 1, 2))) * ((i & 1) == 0 ? 1.0 : -1.0), direction = frame * local;
    vec3 light = diffuse_ambience(ambience, direction) * volume_transmittance(position, direction, 1e30);
    sum += light;
    ahead += local.z * mean_of(light);
  }
  imageStore(out_ambient, cell, finite(vec4(sum / 6.0, clamp(3.0 * ahead / max(mean_of(sum), 1e-9), -1.0, 1.0))));
}
