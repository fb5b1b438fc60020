/* Puts a piece of surface into a cascade: its light into the cell in front of it, or with BLOCKS its area into the link
 * between the two cells that it parts along one axis. The piece is a texel of the maps, or with OF_VOXELS a patch.
 *
 * The target of BLOCKS has nine columns of cascades: three axes each for the lamps' maps, the camera's and the voxels. */
#include "lpv/grid.glsl"
#if OF_VOXELS
#include "voxels/surfels.glsl"
#endif

void main()
{
  int index = int(entry), cascade = gl_InstanceID % lpv.count, axis = gl_InstanceID / lpv.count;
#if OF_VOXELS
  Surfel surfel = load_surfel(2 * index);
  vec3 point = surfel.position, normal = surfel.normal, flux = vec3(0.0);
  vec3 albedo = 0.5 * (albedo_of(load_surfel_material(2 * index)).rgb + albedo_of(load_surfel_material(2 * index + 1)).rgb);
  float area = own_area(surfel);
  int source = 2;
#else
  int width = textureSize(rsm_flux, 0).x;
  ivec2 texel = ivec2(index % width, index / width);
  vec4 facing = texelFetch(rsm_normals, texel, 0), power = texelFetch(rsm_flux, texel, 0);
  vec3 point = texelFetch(rsm_places, texel, 0).xyz, normal = facing.xyz, flux = power.rgb, albedo = texelFetch(rsm_colors, texel, 0).rgb;
  int source = int(facing.w < 0.0);
  float area = power.a * (source == 0 ? params.lamp_share : 1.0);
#endif
  float face = square(lpv.lows[cascade].w);
  vec3 at = in_cascade(cascade, point);
#if BLOCKS
  vec3 along = vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
  ivec3 cell = ivec3(floor(at - 0.5 * along));
  /* A texel that is larger than a cell says little about that cell. */
  value = vec4(albedo, 1.0) * min(area * abs(dot(normal, along)) / face, source == 2 ? 1.0 : 0.25);
  vec2 target = vec2(cascade_texel(cascade, cell) + ivec2((3 * source + axis) * lpv.size.x, 0)), columns = vec2(9.0, 1.0);
#else
  ivec3 cell = ivec3(floor(at + 0.5 * normal / max(max_of(abs(normal)), 0.5)));
  value = vec4(flux / (PI * face), 0.0);
  vec2 target = vec2(cascade_texel(cascade, cell)), columns = vec2(1.0);
#endif
  lobe = vec4(1.5 * normal, 1.0) / 6.0; /* A Lambertian face of radiance 1, as one step of lpv/propagate.frag.glsl sees it. */
  vec2 size = columns * vec2(lpv.size.x, lpv.size.y * lpv.size.z * lpv.count);
  gl_Position = vec4(area > 0.0 && is_in_cascade(cell) ? (target + 0.5) / size * 2.0 - 1.0 : vec2(-2.0), 0.0, 1.0);
  gl_PointSize = 1.0;
}
