/* The world as an illustrator paints it on chrome: a few flat tones, with the ground dark under a sharp horizon. */
#include "sky/light.glsl"
#include "toon/look.glsl"

/* From 0 to 1. The sky's mean brightness comes out at about two thirds. */
float reflected_tone(Look look, vec3 direction, vec3 radiance)
{
  float relative = luminance(sky.mean) > 0.0 ? luminance(radiance) / luminance(sky.mean) : 1.0;
  float ground = direction.z < 0.0 ? look.reflection.z * (1.0 + 0.9 * direction.z) : 0.0;
  float steps = look.reflection.y - 1.0, level = relative / (relative + 0.5) * (1.0 - ground) * steps;
  float half_width = look.softness / 2.0 + 1e-5;
  return (floor(level) + smoothstep(0.5 - half_width, 0.5 + half_width, fract(level))) / steps;
}

/* `paint` with the reflection. A metal's colour is banded by it; a gloss gets it on top, more toward its outline. */
vec3 with_reflection(vec3 paint, Look look, Surface surface, vec3 eye, float metal, float mask, float brightness)
{
  vec3 direction = reflect(-eye, surface.normal), radiance = sky_radiance(direction, max(surface.specular.roughness, 0.2));
  float tone = reflected_tone(look, direction, radiance);
  float amount = look.reflection.x * mask * (1.0 - smoothstep(0.3, 0.5, surface.specular.roughness)) * float(max_of(surface.specular.f0) > 1e-3);
  vec3 hue = mix(vec3(1.0), hue_of(radiance), 0.5);
  float fresnel = dot(surface.normal, eye) < 0.5 ? 0.3 : 0.1;
  return mix(paint, mix(paint + hue * tone * fresnel * brightness, paint * hue * (0.15 + 1.25 * tone), metal), amount);
}
