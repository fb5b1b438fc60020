/* The emitters' light on each surfel: what a white one would reflect. */
#include "gi/sequence.glsl"
#include "voxels/surfels.glsl"
#include "gi/emitters.glsl"

void main()
{
  int index = min(invocation(), params.surfels - 1), i = 0;
  Surfel surfel = load_surfel(index);
  vec3 origin = above_surfel(surfel), sum = vec3(0.0);
  GatherPoint gather_point = make_GatherPoint(origin, surfel.normal, mat3(0.0), vec3(0.0, 0.0, 1.0), vec2(1.0), 1.0, vec3(0.0, 0.0, 1.0), 0.5 * surfel.cell);
  vec2 shift = lattice_shift(surfel);
  do {
    EmitterSample emitter_sample = sample_emitter(gather_point, fract(lattice_point(i) + shift), emitters.candidates);
    VoxelHit hit = trace_voxels(origin, surfel.normal, emitter_sample.direction, emitter_sample.distance - 0.1 * surfel.cell, 0u);
    sum += hit.surfel < 0 || hit.surfel == emitter_sample.surfel ? emitter_sample.diffuse * ray_tint : vec3(0.0);
  } while (++i < params.rays);
  out_light = finite(vec4(sum / float(params.rays), 0.0));
}
