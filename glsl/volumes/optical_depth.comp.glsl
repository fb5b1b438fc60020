/* Walks each column of cells from the eye, and stores the optical depth so far at each edge between slices. */
#include "media/slices.glsl"

void main()
{
  ivec2 place = ivec2(gl_GlobalInvocationID.xy);
  vec2 uv = (vec2(place) + 0.5) / view.size;
  if (max_of(uv) > 1.0) {
    return;
  }
  Column column = load_column(place);
  float stretch = distance(position_at(uv, 1.0), position_at(uv, 2.0)), near = slice_edge(column, 0);
  vec3 sum = vec3(0.0);
  for (int i = 0; i <= slices.count; i++) {
    imageStore(out_optical_depth, ivec3(place, i), vec4(min(sum, 1e4), 0.0));
    float far = slice_edge(column, i + 1);
    sum += max(texelFetch(medium_extinction, ivec3(place, min(i, slices.count - 1)), 0).rgb, 0.0) * (far - near) * stretch;
    near = far;
  }
}
