/* An instance's ray visibility, as Flags in scene/geometry.py. */
#include "lib/instances.glsl"

#define INSTANCE_SEEN_BY_DIFFUSE 16
#define INSTANCE_SEEN_BY_GLOSSY 32

bool instance_has(int index, int flag) { return (int(instance_texel(index, 4).z) & flag) != 0; }
