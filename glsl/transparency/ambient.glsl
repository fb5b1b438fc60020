/* Ambient light for surfaces that are not in the G-buffer. */
#include "sky/light.glsl"

Reflected forward_ambient_light(Surface surface, vec3 position) { return sky_light(surface, toward_eye(position)); }
