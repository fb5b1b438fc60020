/* The vertices of a triangle, from the tables of render/bvh/triangles.py. */
#include "bvh/entries.glsl"

struct Triangle {
  ivec3 vertices; /* Their first texels in `mesh_vertices`: the position, the normal, then the attributes. */
  int part;
  int material_index;
};

Triangle load_triangle(int index)
{
  ivec4 own = ivec4(entry_texel(triangle_vertices, 1, index, 0)), part = ivec4(entry_texel(mesh_parts, 4, own.w, 0));
  return make_Triangle(part.y + own.xyz * part.z, own.w, part.x);
}

/* A weighted sum of one of the corners' texels. */
vec4 interpolated(Triangle triangle, int column, vec3 weights)
{
  ivec3 entries = triangle.vertices + column;
  return weights.x * entry_texel(mesh_vertices, 1, entries.x, 0) + weights.y * entry_texel(mesh_vertices, 1, entries.y, 0) +
         weights.z * entry_texel(mesh_vertices, 1, entries.z, 0);
}

vec3 corner_weights(vec2 barycentrics) { return vec3(1.0 - barycentrics.x - barycentrics.y, barycentrics); }

/* In object space. Each side is normalised first: in a tiny scene their product would underflow. */
vec3 face_normal_of(Triangle triangle)
{
  return cross(normalize(interpolated(triangle, 0, vec3(-1.0, 1.0, 0.0)).xyz), normalize(interpolated(triangle, 0, vec3(-1.0, 0.0, 1.0)).xyz));
}
