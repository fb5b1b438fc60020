/* One point for each record, at its slot of the radiance cache. */
#include "path_tracing/radiance_cache.glsl"

void main()
{
  int width = textureSize(records, 0).x, index = int(entry);
  vec4 record = texelFetch(records, ivec2(index % width, index / width), 0);
  int key = int(record.a) - 1;
  light = vec4(record.rgb, cache_check(key));
  gl_PointSize = 1.0;
  gl_Position = vec4((vec2(cache_slot(key)) + 0.5) / vec2(512.0, 256.0) - 1.0, key < 0 ? 2.0 : 0.0, 1.0);
}
