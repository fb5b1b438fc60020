/* The table `instances` (render/geometry/gpu_scene.py). */

#define INSTANCE_MIRRORED 1
#define INSTANCE_HOLDOUT 2
#define INSTANCE_SHADOW_CATCHER 1024
#define INSTANCE_MUTED 2048

vec4 instance_texel(int index, int column)
{
  const int PER_ROW = 256;
  int columns = textureSize(instances, 0).x / PER_ROW;
  return texelFetch(instances, ivec2((index % PER_ROW) * columns + column, index / PER_ROW), 0);
}

bool is_shadow_catcher(int index) { return (int(instance_texel(index, 4).z) & INSTANCE_SHADOW_CATCHER) != 0; }

struct Instance {
  int index;
  mat3 world_from_object; /* Without `location`. */
  mat3 object_from_world;
  vec3 location;
  vec4 color;
  float pass_index;
  float random;
  int flags;
  int light_sets; /* Light linking: one bit for each set of receivers that it is in. */
};

/* For a world. */
Instance no_instance() { return make_Instance(0, mat3(1.0), mat3(1.0), vec3(0.0), vec4(0.0), 0.0, 0.0, 0, 0); }

Instance load_instance(int index)
{
  vec4 x = instance_texel(index, 0), y = instance_texel(index, 1), z = instance_texel(index, 2);
  vec4 details = instance_texel(index, 4);
  Instance instance;
  instance.index = index;
  instance.world_from_object = transpose(mat3(x.xyz, y.xyz, z.xyz));
  /* Cofactors over a determinant that is kept from zero, so that a flattened object still has normals. */
  mat3 cofactors = mat3(cross(y.xyz, z.xyz), cross(z.xyz, x.xyz), cross(x.xyz, y.xyz));
  float volume = dot(x.xyz, cofactors[0]);
  instance.object_from_world = cofactors * (1.0 / (abs(volume) > 1e-30 ? volume : 1e-12));
  instance.location = vec3(x.w, y.w, z.w);
  instance.color = instance_texel(index, 3);
  instance.pass_index = details.x;
  instance.random = details.y;
  instance.flags = int(details.z);
  instance.light_sets = int(details.w);
  return instance;
}

#define FIRST_ATTRIBUTE_COLUMN 5
