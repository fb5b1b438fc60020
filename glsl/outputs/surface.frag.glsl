/* A render pass that comes straight from the G-buffer, in Cycles' conventions. The define that is set picks it. */
#include "gbuffer/read.glsl"
#include "lib/instances.glsl"

float mist_at(vec3 position, float depth)
{
  float distance_to = view.is_orthographic != 0 ? depth : length(position);
  float share = clamp01((distance_to - params.mist_start) / max(params.mist_depth, 1e-9));
  return share > 0.0 ? pow(share, params.mist_exponent) : 0.0;
}

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = depth_at(pixel);
  vec3 position = position_of_pixel(pixel), value = vec3(0.0), behind = vec3(0.0);
  Surface surface = surface_at(pixel);
#if DEPTH
  value = vec3(depth);
  behind = vec3(BACKGROUND_DEPTH);
#elif DISTANCE
  value = vec3(view.is_orthographic != 0 ? depth - view.near : length(position) * (1.0 - view.near / depth));
  behind = vec3(BACKGROUND_DEPTH);
#elif MIST
  value = vec3(mist_at(position, depth));
  behind = vec3(1.0);
#elif POSITION
  value = position + view.origin;
#elif NORMAL
  value = normalize_or(surface.normal * (mean_of(surface.diffuse) + 1e-6) + surface.specular.normal * mean_of(surface.specular.f0), surface.normal);
#elif OBJECT_INDEX
  value = vec3(load_instance(instance_at(pixel)).pass_index);
#elif MATERIAL_INDEX
  value = texelFetch(material_indices, ivec2(material_at(pixel) & 255, material_at(pixel) >> 8), 0).rrr;
#elif ROUGHNESS
  value = vec3(surface.specular.roughness);
#endif
  result = vec4(is_background(depth) ? behind : value, 1.0);
}
