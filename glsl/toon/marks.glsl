/* Lays the pattern on the image or on the surface. */
#include "lib/instances.glsl"
#include "lib/view.glsl"
#include "toon/patterns.glsl"

#ifdef TOON_PATTERN

#define MAPPING_SCREEN 0
#define MAPPING_OBJECT 1
#define MAPPING_UV 2

/* Projected along the object's axis that the surface faces most. Cells double in size as the surface recedes, so
 * that they keep about the same size in the image: Klein et al. 2000, "Non-Photorealistic Virtual Environments". */
float marks_on_object(Instance instance, vec3 position, vec3 normal, float darkness)
{
  mat3 axes = instance.world_from_object;
  axes = mat3(normalize_or(axes[0], normal), normalize_or(axes[1], normal), normalize_or(axes[2], normal));
  vec3 local = (position - (instance.location - view.origin)) * axes, facing = abs(normal * axes);
  vec2 at = facing.z >= max_of(facing.xy) ? local.xy : (facing.x >= facing.y ? local.yz : local.xz);
  float pixel = pixel_size_at(depth_of(position)) * inversesqrt(max(abs(dot(normal, toward_eye(position))), 0.1));
  float octave = log2(pattern.cell * pixel), cell = exp2(floor(octave));
  float fine = marks_at(at / cell, darkness, cell / pixel), coarse = marks_at(at / (2.0 * cell), darkness, 2.0 * cell / pixel);
  return mix(fine, coarse, smoothstep(0.4, 0.6, fract(octave)));
}

/* `uv` is the UV map and its change over a pixel, which is 0 where there is none. */
float marks_on(int instance, vec3 position, vec3 normal, vec3 uv, float darkness)
{
#if TOON_MAPPING == MAPPING_SCREEN
  return marks_at((gl_FragCoord.xy + pattern.corner) / pattern.cell, darkness, pattern.cell);
#else
#  if TOON_MAPPING == MAPPING_UV
  if (uv.z > 0.0) {
    return marks_at(uv.xy * pattern.cells_per_uv, darkness, 1.0 / (uv.z * pattern.cells_per_uv));
  }
#  endif
  return marks_on_object(load_instance(instance), position, normal, darkness);
#endif
}

#endif
