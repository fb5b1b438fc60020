/* Reads the G-buffer's depth, normals and ids, bound with GBuffer.shapes. */
#include "gbuffer/depth.glsl"
#include "gbuffer/layout.glsl"

vec3 normal_at(ivec2 pixel) { return unpack_normal(texelFetch(gbuffer_geometry, pixel, 0).x); }
vec3 true_normal_at(ivec2 pixel) { return unpack_normal(texelFetch(gbuffer_geometry, pixel, 0).y); }
vec3 smooth_normal_at(ivec2 pixel) { return unpack_normal(texelFetch(gbuffer_geometry, pixel, 0).z); }
int material_at(ivec2 pixel) { return material_index_of(texelFetch(gbuffer_geometry, pixel, 0)); }
