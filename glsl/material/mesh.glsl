/* For the fragment stage of passes that draw meshes: from the varyings to the material's Surface. */
#include "generated/lights"
#include "material/closures.glsl"
#include "generated/attributes"
#include "material/height.glsl"

void take_derivatives(ShadingPoint point, vec3 position)
{
  point_dx = point_dy = blank_point();
  point_dx.position = dFdx(position);
  point_dy.position = dFdy(position);
  point_dx.local_position = dFdx(point.local_position);
  point_dy.local_position = dFdy(point.local_position);
  point_dx.parametric = dFdx(point.parametric);
  point_dy.parametric = dFdy(point.parametric);
  for (int i = 0; i < ATTRIBUTE_SLOTS; i++) {
    point_dx.attributes[i] = dFdx(point.attributes[i]);
    point_dy.attributes[i] = dFdy(point.attributes[i]);
  }
}

/* Also sets `object`. Call it before any discard: it takes derivatives. */
ShadingPoint mesh_point()
{
  object = load_instance(instance_index);
  ShadingPoint point = blank_point();
  point.position = mesh_position + view.origin;
  point.local_position = mesh_local_position;
  point.incoming = toward_eye(mesh_position);
  point.ray_length = view.is_orthographic != 0 ? depth_of(mesh_position) : length(mesh_position);
  point.is_backfacing = gl_FrontFacing == ((object.flags & INSTANCE_MIRRORED) != 0);
  float side = point.is_backfacing ? -1.0 : 1.0;
  /* Each is normalised first: in a tiny scene their product would underflow. */
  vec3 face = cross(normalize(dFdx(mesh_position)), normalize(dFdy(mesh_position)));
  point.true_normal = normalize_or(dot(face, point.incoming) < 0.0 ? -face : face, point.incoming);
  point.normal = normalize_or(side * mesh_normal, point.true_normal);
  read_attributes(point);
#if BARYCENTRICS
  point.parametric = mesh_parametric;
#endif
#if DISPLACEMENT
  ShadingPoint undisplaced = point;
  undisplaced.position -= mesh_offset;
  undisplaced.normal *= side;
  take_derivatives(undisplaced, mesh_position - mesh_offset);
  point.normal = side * normal_from_displacement(undisplaced);
  point.local_position += object.object_from_world * mesh_offset;
#endif
  take_derivatives(point, mesh_position);
  return point;
}

bool is_culled(ShadingPoint point)
{
  return point.is_backfacing && (view.ray_type == RAY_SHADOW ? material.culls_in_shadow : material.culls) != 0;
}

Surface mesh_surface(ShadingPoint point)
{
  vec3 smooth_normal = point.normal;
  normal_variance = min(length_squared(dFdx(smooth_normal)) + length_squared(dFdy(smooth_normal)), 0.1);
  normal_variance *= 0.1 / float(view.sample_count);
  point = apply_height(point);
  Surface surface = blank_surface(point.true_normal, point.normal);
  surface.model = material.model;
  evaluate_surface(point, surface);
  surface.emission *= float((object.flags & INSTANCE_MUTED) == 0);
  surface.smooth_normal = smooth_normal;

  if ((object.flags & INSTANCE_HOLDOUT) != 0 && view.ray_type == RAY_CAMERA) {
    vec3 transparency = surface.transparency;
    surface = blank_surface(point.true_normal, point.normal);
    surface.transparency = transparency;
    surface.holdout = 1.0 - mean_of(transparency);
  }
  return surface;
}

/* Transparency that 8-bit alpha could not tell from none. */
const float INVISIBLE = 0.5 / 255.0;

bool is_opaque(Surface surface)
{
  return max_of(surface.transparency) < INVISIBLE && max_of(surface.refraction) <= 0.0 && material.depth_fade <= 0.0;
}

/* Transparent BSDF alone: nothing is added, and nothing is hidden. */
bool is_absent(Surface surface)
{
  vec3 added = abs(surface.emission) + surface.diffuse + surface.specular.f0 + surface.translucency + surface.refraction;
  return min_of(surface.transparency) > 1.0 - INVISIBLE && max_of(added) < INVISIBLE;
}
