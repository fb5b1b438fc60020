/* What the volumes do to a path's rays. Lamps need none of this: intensity_at() has already dimmed them. */
#include "lib/noise.glsl"
#if VOLUMES_ALONG_RAYS
#  include "volumes/along_ray.glsl"
#endif

const int MIRROR_STEPS = 64, SCATTERED_STEPS = 12;

struct VolumeStretch {
  vec3 light;
  vec3 transmittance;
};

VolumeStretch volume_stretch(vec3 origin, vec3 direction, float reach, bool is_glossy, int steps)
{
  VolumeStretch stretch = make_VolumeStretch(vec3(0.0), vec3(1.0));
#if VOLUMES_ALONG_RAYS
  vec3 through;
  stretch.light = volumes_along(origin, direction, reach, is_glossy, steps, sample_noise(gl_FragCoord.xy, 9).x, through);
  stretch.transmittance = through;
#endif
  return stretch;
}
