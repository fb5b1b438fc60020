/* Gathers light for one pixel of each block. A ray ends on the screen if it meets something nearby, and otherwise takes
 * the method's own light, so no occluder counts twice.
 *
 *   out_guide    the normal and the depth
 *   out_diffuse  the surfaces' light, and the luminance of the sky that is seen
 *   out_lean     which way the light leans along the surface, for bumps; and the luminance of the whole sky
 *   out_glossy   what lies around the specular lobe
 *   out_sky      the colour of the sky that is seen */
#include "indirect/lattice.glsl"
#include "indirect/lobes.glsl"
#include "indirect/near_field.glsl"
#include "voxels/light.glsl"
#include "indirect/cached.glsl"

/* Distributed by the cosine, and continuous in the normal, so that neighbours keep their shares of the directions. */
vec3 diffuse_direction(vec3 normal, vec3 plane, vec2 random)
{
  float z = 1.0 - 2.0 * random.y;
  vec3 direction = normalize_or(normal + vec3(sqrt(clamp01(1.0 - z * z)) * unit_circle(TAU * random.x), z), normal);
  return direction - 2.0 * min(dot(direction, plane), 0.0) * plane;
}

void main()
{
  const float DIFFUSE_APERTURE = 0.3;
  ivec2 texel = ivec2(gl_FragCoord.xy), pixel = gathering_pixel(texel);
  bool is_surface = !is_background(depth_at(pixel));
  Surface surface = surface_at(pixel);
  vec3 position = is_surface ? position_of_pixel(pixel) : vec3(0.0), eye = toward_eye(position);
  vec3 normal = surface.smooth_normal, plane = surface.true_normal, origin = ray_origin(position, plane, eye);
  float near_reach = params.near_distance > 0.0 ? params.near_distance : params.near_cells * level_at(position).cell;
#if !TRACED
  Ambience ambience = ambience_at(position, plane);
  vec4 cached = ambience_toward(ambience, normal, 0.0);
  vec3 ambient = cached.rgb + cached.a * sky_irradiance(normal);
#endif

  vec4 diffuse = vec4(0.0), lean = vec4(0.0), glossy = vec4(0.0);
  vec3 seen_sky = vec3(0.0);
  int i = 0;
  do {
    bool is_glossy = i >= params.rays;
    vec2 random = is_glossy ? interleaved_point(texel, i - params.rays, params.glossy_rays) : interleaved_point(texel, i, params.rays);
    vec3 direction = diffuse_direction(normal, plane, random);
    direction = is_glossy ? sample_lobe(surface.specular, surface.anisotropy, surface.tangent, plane, eye, 1.0, random) : direction;
    float aperture = is_glossy ? 0.5 * square(surface.specular.roughness) : DIFFUSE_APERTURE, distance_to;
    float reach = is_surface && (TRACED != 0 || is_glossy) ? 1e30 : 0.0;
    vec4 light = voxel_light(origin, plane, direction, aperture, reach, is_glossy, distance_to);
#if !TRACED
    light = is_glossy ? light : cached;
#endif

#if NEAR_FIELD
    vec2 noise = fract(random.yx * 61.0 + float(interleaved_turn(texel)) * PLASTIC_STEP);
    NearHit hit = trace_near(position, plane, direction, is_surface ? near_reach : 0.0, noise.x);
    vec3 facing = true_normal_at(hit.pixel);
    bool is_seen = dot(facing, direction) < 0.0;
    bool is_hit = hit.distance > 0.0 && hit.distance < distance_to + near_reach && (is_seen || distance_to > near_reach) &&
                  instance_has(instance_at(hit.pixel), is_glossy ? INSTANCE_SEEN_BY_GLOSSY : INSTANCE_SEEN_BY_DIFFUSE);
#  if TRACED
    int surfel = surfel_at(position_of_pixel(hit.pixel), facing);
    vec3 ambient = surfel < 0 ? light.rgb : texelFetch(surfel_ambient, table_texel(max(surfel, 0)), 0).rgb;
#  endif
    float share = is_hit ? params.near_strength * (params.near_fades != 0 ? clamp01(1.0 - hit.distance / near_reach) : 1.0) : 0.0;
    light = share > 0.0 ? mix(light, vec4(near_radiance(hit.pixel, is_seen, ambient), 0.0), share) : light;
#endif

    vec3 from_sky = sky_radiance(direction, 0.4);
    float cosine = dot(direction, normal), brightness = luminance(light.rgb + light.a * from_sky);
    glossy += is_glossy ? light : vec4(0.0);
    diffuse += is_glossy ? vec4(0.0) : vec4(light.rgb, light.a * luminance(from_sky));
    lean += is_glossy ? vec4(0.0) : vec4((direction - normal * cosine) * (brightness / max(cosine, 0.25)), luminance(from_sky));
    seen_sky += is_glossy ? vec3(0.0) : light.a * from_sky;
  } while (++i < params.rays + params.glossy_rays);

  float share = 1.0 / float(params.rays);
#if !TRACED
  mat3 frame = basis_around(normal);
  vec4 along_x = ambience_toward(ambience, normalize(normal + 0.3 * frame[0]), 0.0), along_y = ambience_toward(ambience, normalize(normal + 0.3 * frame[1]), 0.0);
  lean.xyz += (frame[0] * luminance(along_x.rgb - cached.rgb) + frame[1] * luminance(along_y.rgb - cached.rgb)) / (0.3 * share);
#endif
  out_guide = vec4(is_surface ? normal : vec3(0.0), depth_at(pixel));
  out_diffuse = finite(diffuse * share);
  out_lean = finite(lean * share);
  out_glossy = finite(params.glossy_rays > 0 ? glossy / float(params.glossy_rays) : vec4(0.0, 0.0, 0.0, diffuse.a / max(lean.a, 1e-9)));
#if !PLAIN_SKY
  out_sky = finite(vec4(seen_sky * share, 0.0));
#endif
}
