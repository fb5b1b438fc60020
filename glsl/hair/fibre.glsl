/* A hair, as the hair nodes describe it. */
#include "lib/math.glsl"

#define FIBRE_NONE 0
#define FIBRE_PRINCIPLED 1
#define FIBRE_TWO_LOBES 2 /* Hair BSDFs. */

/* A pair is for the reflection, and for the light that has passed through. */
struct Fibre {
  int kind;
  vec3 tangent; /* From root to tip. */
  float radius; /* 0 on a mesh. */
  vec3 reflection; /* Principled: the weights of R, TT and TRT. */
  vec3 transmission; /* Principled: the absorption along one radius. */
  vec2 roughness;
  vec2 radial_roughness;
  vec2 tilt;
  float ior;
  float offset; /* Where the eye meets it, from -1 at one edge to 1 at the other. */
  float blur; /* The least variance of its lobes. */
};

Fibre no_fibre() { return make_Fibre(FIBRE_NONE, vec3(0.0, 0.0, 1.0), 0.0, vec3(0.0), vec3(0.0), vec2(0.5), vec2(0.5), vec2(0.0), 1.55, 0.0, 0.0); }

/* About what a groom of it reflects. This is part of a surface's diffuse colour, so whatever knows nothing of fibres
 * still shows the hair's colour, and a fibre's light counts as diffuse light. */
vec3 fibre_color(Fibre fibre)
{
  vec3 principled = 0.02 * max_of(fibre.reflection) + 0.03 * fibre.reflection.x +
                    dot(fibre.reflection.yz, vec2(0.85, 0.1)) * exp(-3.0 * fibre.transmission);
  return fibre.kind == FIBRE_PRINCIPLED ? principled : fibre.reflection + fibre.transmission;
}

/* The share of a diffuse colour that other shaders have added to the fibre's, less the G-buffer's rounding. */
vec3 matte_share(Fibre fibre, vec3 diffuse)
{
  vec3 rest = max(diffuse - fibre_color(fibre), 0.0);
  return mean_of(rest) > 0.03 * mean_of(diffuse) ? rest / max(diffuse, 1e-5) : vec3(0.0);
}
