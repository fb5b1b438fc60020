/* What one lamp does to a Toon node's surface. The shading follows the VRM Consortium's VRMC_materials_mtoon 1.0. */
#include "toon/inputs.glsl"

float toony_step(ToonInputs node, float shading) { return clamp01(0.5 + (shading + node.shift) / max(2.0 - 2.0 * node.toony, 1e-4)); }

/* From 0 in the shade to 1 in the light. A face's map holds the lamp's angle about the head at which shade begins. */
float node_shading(ToonInputs node, vec3 normal, vec3 to_light)
{
  float aside = dot(to_light, node.head_left), turn = atan(abs(aside), dot(to_light, node.head_forward) + 1e-6) / PI;
  float by_map = toony_step(node, 2.0 * ((aside >= 0.0 ? node.face_map.x : node.face_map.y) - turn));
  return mix(toony_step(node, dot(normal, to_light)), by_map, node.face_shadow);
}

/* A shift or a face's map can light what faces away from the lamp, and so lies in its own shadow. There the shadow is
 * looked up from further toward the lamp, by the chord of a ball as large as the object. */
float self_shadow_skip(ToonInputs node, vec3 normal, vec3 to_light) { return 2.0 * node.radius * max(0.25 - dot(normal, to_light), 0.0); }

/* The ring around the head on which strands that hang from its crown mirror the lamp: Kajiya and Kay 1989. */
float hair_band(ToonInputs node, vec3 normal, vec3 eye, vec3 to_light, float softness)
{
  vec3 up = cross(node.head_forward, node.head_left);
  float off_centre = abs(dot(normal - normalize_or(eye + to_light, normal), up) - node.hair_shift);
  return 1.0 - smoothstep(0.5 - 0.5 * softness - 1e-4, 0.5 + 0.5 * softness, off_centre / max(node.hair_width, 1e-6));
}
