/* The parts that a surface's light and colour are split into for the render passes: Part in render/transparency/parts.py. */
#include "lib/ggx_albedo.glsl"

#define PART_DIFFUSE 0
#define PART_REFLECTION 1
#define PART_SPECULAR 2
#define PART_EMISSION 3
#define PART_ENVIRONMENT 4
#define PART_FOG 5
#define PART_DIFFUSE_COLOR 6
#define PART_GLOSSY_COLOR 7
#define PART_TRANSMISSION_COLOR 8
#define PART_ALBEDO 9

bool is_light_part() { return part.kind < PART_DIFFUSE_COLOR; }

vec3 part_of(Surface surface, vec3 eye, Reflected light)
{
  vec3 diffuse = surface.diffuse + surface.translucency, glossy = glossy_albedo(surface, eye), value = vec3(0.0);
  value = part.kind == PART_DIFFUSE ? surface.diffuse * light.diffuse + light.transmitted : value;
  value = part.kind == PART_REFLECTION || part.kind == PART_SPECULAR ? light.specular : value;
  value = part.kind == PART_EMISSION ? surface.emission : value;
  value = part.kind == PART_DIFFUSE_COLOR ? diffuse : value;
  value = part.kind == PART_GLOSSY_COLOR ? glossy : value;
  value = part.kind == PART_TRANSMISSION_COLOR ? surface.refraction : value;
  return part.kind == PART_ALBEDO ? diffuse + glossy + surface.refraction : value;
}
