/* What a volume does to light, for each metre. Media add up, so `phase` is weighted by the mean scattering. */
#include "lib/math.glsl"

struct Medium {
  vec3 scattering;
  vec3 absorption;
  vec3 emission;
  vec4 phase;
};

Medium clear_air() { return make_Medium(vec3(0.0), vec3(0.0), vec3(0.0), vec4(0.0)); }

/* A phase function is (Henyey-Greenstein's g, the share of Draine's function, its g, its alpha).
 * Draine 2003, "Scattering by Interstellar Dust Grains": it is Rayleigh's at g = 0 and alpha = 1. */
float draine(float cosine, float g, float alpha)
{
  float spread = 1.0 + g * g - 2.0 * g * cosine;
  float henyey_greenstein = (1.0 - g * g) / (4.0 * PI * spread * sqrt(spread));
  return henyey_greenstein * (1.0 + alpha * cosine * cosine) / (1.0 + alpha * (1.0 + 2.0 * g * g) / 3.0);
}

/* `cosine` is 1 where the light goes straight on. */
float phase_function(vec4 phase, float cosine)
{
  vec2 g = clamp(phase.xz, -0.995, 0.995);
  return mix(draine(cosine, g.x, 0.0), draine(cosine, g.y, max(phase.w, 0.0)), clamp01(phase.y));
}

vec4 henyey_greenstein_phase(float g) { return vec4(g, 0.0, 0.0, 0.0); }
vec4 draine_phase(float g, float alpha) { return vec4(0.0, 1.0, g, alpha); }

/* For water drops of a diameter in micrometres. Jendersie and d'Eon 2023, "An Approximate Mie Scattering Function for
 * Fog and Cloud Rendering"; its fit for large drops. Those under 5 fade toward Rayleigh's function. */
vec4 mie_phase(float diameter)
{
  float d = clamp(diameter, 5.0, 50.0);
  vec4 large = vec4(exp(-0.0990567 / (d - 1.67154)), exp(-0.599085 / (d - 0.641583) - 0.665888),
                    exp(-2.20679 / (d + 3.91029) - 0.428934), exp(3.62489 - 8.29288 / (d + 5.52825)));
  return mix(draine_phase(0.0, 1.0), large, clamp01(1.05 * diameter / (diameter + 0.25)));
}

/* The Henyey-Greenstein function that sends the same share of the light backward. */
vec4 backscatter_phase(float share) { return henyey_greenstein_phase(1.0 - 2.0 * pow(clamp(share, 0.001, 0.5), 0.8) / 1.149); }

void add_scattering(inout Medium medium, vec3 scattering, vec4 phase)
{
  scattering = max(scattering, 0.0);
  medium.scattering += scattering;
  medium.phase += phase * mean_of(scattering);
}

/* Over a stretch of an even medium; by its series where the quotient would cancel. */
vec3 mean_transmittance(vec3 optical_depth)
{
  return mix((1.0 - exp(-optical_depth)) / max(optical_depth, 1e-9), 1.0 - 0.5 * optical_depth, lessThan(optical_depth, vec3(0.01)));
}

Medium scaled_medium(Medium medium, float scale)
{
  return make_Medium(medium.scattering * scale, medium.absorption * scale, medium.emission * scale, medium.phase * scale);
}
