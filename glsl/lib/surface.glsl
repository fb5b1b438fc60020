/* A surface as the lights see it: what a node tree's shaders add up to, and what the G-buffer stores. */
#include "lib/math.glsl"
#if HAIR
#  include "hair/fibre.glsl"
#endif

/* The numbers of the material setting `shading_model`. */
#define MODEL_GGX 0
#define MODEL_LAMBERT 1
#define MODEL_PHONG 2
#define MODEL_BLINN_PHONG 3
#define MODEL_MEASURED 4

/* A specular lobe. Its reflectance is f0 + edge * fresnel_curve(). */
struct Lobe {
  vec3 f0;
  vec3 edge;
  vec3 normal;
  float roughness;
  float curve; /* (ior - 1) / (ior + 1) for a dielectric; 0 for Schlick's curve. */
};

/* What lies under a surface that scatters. */
struct Interior {
  vec3 radius; /* As its method means it. */
  float albedo; /* Of the brightest colour. The hue is that of the diffuse colour. */
  float roughness; /* Of the way in. */
  int method;
};

struct Surface {
  int model;
  vec3 true_normal;
  vec3 smooth_normal; /* Before bump and normal maps. */
  vec3 emission;
  float holdout;

  vec3 diffuse;
  vec3 normal;
  float diffuse_roughness;
  float subsurface; /* The share of `diffuse` that scatters below the surface. */
  Interior interior;
  vec3 translucency;
  vec3 sheen;
  float sheen_roughness;
#if HAIR
  Fibre fibre;
#endif

  Lobe specular;
  Lobe second; /* A coat, or the specular lobe of a second shader. */
  float anisotropy; /* Of `specular`: 1 - (roughness across the tangent / along it), in GGX's alpha. */
  vec3 tangent;
#if MEASURED
  int measured_table;
  float measured_share; /* How much of that table's BRDF the lobes stand for; 0 for any other surface. */
#endif

  vec3 transparency;
  vec3 refraction;
  vec3 refraction_normal;
  float refraction_roughness;
  float ior;
};

Lobe blank_lobe(vec3 normal) { return make_Lobe(vec3(0.0), vec3(0.0), normal, 0.0, 0.0); }

Surface blank_surface(vec3 true_normal, vec3 normal)
{
  Surface surface;
  surface.model = MODEL_GGX;
#if MEASURED
  surface.measured_table = 0;
  surface.measured_share = 0.0;
#endif
  surface.true_normal = true_normal;
  surface.smooth_normal = surface.normal = surface.refraction_normal = normal;
  surface.emission = surface.diffuse = surface.translucency = vec3(0.0);
  surface.sheen = surface.tangent = surface.transparency = surface.refraction = vec3(0.0);
  surface.holdout = surface.diffuse_roughness = surface.subsurface = surface.sheen_roughness = 0.0;
  surface.anisotropy = surface.refraction_roughness = 0.0;
  surface.ior = 1.0;
  surface.interior = make_Interior(vec3(0.0), 0.0, 0.0, 0);
  surface.specular = surface.second = blank_lobe(normal);
#if HAIR
  surface.fibre = no_fibre();
#endif
  return surface;
}

/* Light as it leaves a surface. `diffuse` is still to be multiplied by the surface's diffuse colour. */
struct Reflected {
  vec3 diffuse;
  vec3 specular; /* With the sheen. */
  vec3 transmitted;
};

Reflected no_light() { return make_Reflected(vec3(0.0), vec3(0.0), vec3(0.0)); }

vec3 radiance_of(Surface surface, Reflected light)
{
  return surface.diffuse * light.diffuse + light.specular + light.transmitted;
}

/* Whether it refracts. A smooth, thin sheet of glass does not: it shows what is right behind it. */
bool bends_light(Surface surface) { return max_of(surface.refraction) > 0.0 && (surface.ior != 1.0 || surface.refraction_roughness > 0.02); }
