/* Puts the lobes that were fitted to a measured BRDF in place of the shaders' own. lighting/measured.glsl turns their
 * light into the measurement's. */
#include "material/closures.glsl"
#include "material/values/table.glsl"

/* The shaders still give the normal, the emission and the transparency. `row` has the measurement's albedo. */
void use_measured(inout Surface surface, ShadingPoint point, vec3 diffuse, Lobe sharp, Lobe rough, sampler2D table, int row)
{
  Surface own = surface;
  vec3 eye = point.incoming, normal = reflecting_normal(max_of(own.diffuse) > 0.0 ? own.normal : own.specular.normal, point);
  float share = clamp01(1.0 - mean_of(own.transparency) - own.holdout);
  sharp.normal = rough.normal = normal;
  vec3 fitted = diffuse + lobe_albedo(sharp, eye) + lobe_albedo(rough, eye);
  vec3 scale = share * table_line(table, row, sqrt(clamp01(dot(normal, eye)))).rgb / fitted;

  surface = blank_surface(own.true_normal, normal);
  surface.model = MODEL_MEASURED;
  surface.emission = own.emission;
  surface.transparency = own.transparency;
  surface.holdout = own.holdout;
  surface.diffuse = diffuse * scale;
  surface.specular = scaled(sharp, scale);
  surface.second = scaled(rough, scale);
  surface.measured_table = material.measured_table;
  surface.measured_share = share;
}
