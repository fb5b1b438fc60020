/* One channel of the G-buffer, by its number in settings/overlay.py. Colours show as colours, and data as it is. */
#include "gbuffer/read.glsl"
#include "inspection/colors.glsl"

float depth_share(float depth)
{
  vec3 depths = vec3(params.depth_range, depth);
  depths = view.is_orthographic != 0 ? depths : log(max(depths, 1e-9));
  return (depths.z - depths.x) / max(depths.y - depths.x, 1e-9);
}

vec3 channel_at(ivec2 pixel)
{
  Surface surface = surface_at(pixel);
  switch (params.channel) {
    case 0: return vec3(1.0 - depth_share(depth_at(pixel)));
    case 1: return surface.normal * 0.5 + 0.5;
    case 2: return surface.smooth_normal * 0.5 + 0.5;
    case 3: return surface.true_normal * 0.5 + 0.5;
    case 4: return srgb_from_linear(surface.diffuse);
    case 5: return srgb_from_linear(surface.specular.f0);
    case 6: return vec3(surface.specular.roughness);
    case 7: return srgb_from_linear(surface.emission);
    case 8: return color_of_id(instance_at(pixel));
    case 9: return color_of_id(material_at(pixel));
    case 10: return color_of_id(surface.model);
    case 11: return srgb_from_linear(surface.second.f0);
    case 12: return abs(surface.tangent) * surface.anisotropy;
    case 13: return srgb_from_linear(surface.sheen);
    case 14: return srgb_from_linear(surface.translucency);
  }
  return surface.subsurface * surface.interior.radius / max(max_of(surface.interior.radius), 1e-12);
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  color = shown(is_background(depth_at(pixel)) ? vec3(0.0) : channel_at(pixel));
}
