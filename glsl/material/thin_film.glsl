/* Interference in a film on a surface. Belcour and Barla 2017, "A Practical Extension to Microfacet Theory for the
 * Modeling of Varying Iridescence".
 *
 * A lobe has no room for a film. So it gets the film's mean reflectance over the facets that this view sees. */
#include "material/closures.glsl"

struct ThinFilm {
  float thickness; /* Nanometres. */
  float ior;
  mat3 rgb_from_xyz; /* It takes an even spectrum to white. */
};

ThinFilm no_film() { return make_ThinFilm(0.0, 1.0, mat3(1.0)); }
bool has_film(ThinFilm film) { return film.thickness > 0.1; }

/* One number for each colour channel. */
struct Complex {
  vec3 real;
  vec3 imaginary;
};

Complex complex_product(Complex a, Complex b) { return make_Complex(a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real); }
vec3 squared_modulus(Complex a) { return a.real * a.real + a.imaginary * a.imaginary; }

/* (a - b) / (a + b): the form of both Fresnel amplitudes. */
Complex fresnel_amplitude(Complex a, Complex b)
{
  vec3 scale = 1.0 / max(squared_modulus(make_Complex(a.real + b.real, a.imaginary + b.imaginary)), 1e-20);
  return make_Complex((squared_modulus(a) - squared_modulus(b)) * scale, 2.0 * (a.imaginary * b.real - a.real * b.imaginary) * scale);
}

/* The mean of exp(2 pi i path / wavelength) over each channel's spectrum. The paper fits the observer with four
 * Gaussians over the wave number: two for X, and one each for Y and Z. */
Complex spectral_phasor(ThinFilm film, float path)
{
  const vec4 CENTRES = vec4(1.6810e-3, 1.7953e-3, 2.2084e-3, 2.2399e-3), WIDTHS = vec4(4.3278e-9, 9.3046e-9, 6.6121e-9, 4.5282e-9);
  const vec4 SHARES = vec4(0.8462, 1.0, 1.0, 0.1538);
  vec4 sizes = SHARES * exp(-WIDTHS * square(TAU * path)), angles = TAU * fract(CENTRES * path);
  vec4 real = sizes * cos(angles), imaginary = sizes * sin(angles);
  return make_Complex(film.rgb_from_xyz * vec3(real.x + real.w, real.yz), film.rgb_from_xyz * vec3(imaginary.x + imaginary.w, imaginary.yz));
}

/* What lies under the film. */
struct Substrate {
  Complex ior;
  vec3 at_82_degrees; /* The reflectance of a metal of the F82 model; negative for the Fresnel equations. */
};

Substrate dielectric_substrate(float ior) { return make_Substrate(make_Complex(vec3(ior), vec3(0.0)), vec3(-1.0)); }
Substrate conductor_substrate(vec3 n, vec3 k) { return make_Substrate(make_Complex(max(n, 0.0), max(k, 0.0)), vec3(-1.0)); }

/* Gulbrandsen 2014, "Artist Friendly Metallic Fresnel". */
Substrate metal_substrate(vec3 color, vec3 edge_tint)
{
  vec3 f0 = clamp(color, 0.0, 0.999), f82 = mix(f0, vec3(1.0), 0.462664) * clamp01(edge_tint);
  vec3 n = mix((1.0 + sqrt(f0)) / (1.0 - sqrt(f0)), (1.0 - f0) / (1.0 + f0), f82);
  return make_Substrate(make_Complex(n, sqrt(max(f0 * (n + 1.0) * (n + 1.0) - (n - 1.0) * (n - 1.0), 0.0) / (1.0 - f0))), f82);
}

/* The amplitude `exact`, with the strength that the F82 model gives it under the film. */
Complex as_f82(Complex exact, Substrate substrate, float film_ior, float cosine)
{
  vec3 f0 = squared_modulus(fresnel_amplitude(substrate.ior, make_Complex(vec3(film_ior), vec3(0.0))));
  vec3 dip = (mix(f0, vec3(1.0), 0.462664) - substrate.at_82_degrees) * 17.651384;
  float m = 1.0 - cosine;
  vec3 wanted = clamp01(f0 + square(m * m) * m * (1.0 - f0 - dip * cosine * m));
  vec3 scale = substrate.at_82_degrees.x < 0.0 ? vec3(1.0) : sqrt(wanted / max(squared_modulus(exact), 1e-12));
  return make_Complex(exact.real * scale, exact.imaginary * scale);
}

/* Airy's sum for one polarisation, from the amplitudes at the film's two sides, up to the third order. */
vec3 airy_reflectance(float top, Complex bottom, Complex first, Complex second, Complex third)
{
  float enters = 1.0 - top * top;
  vec3 returns = enters * enters * squared_modulus(bottom) / max(1.0 - top * top * squared_modulus(bottom), 1e-7);
  Complex once = make_Complex(-top * bottom.real, -top * bottom.imaginary), twice = complex_product(once, once);
  vec3 fringes = complex_product(once, first).real + complex_product(twice, second).real + complex_product(complex_product(twice, once), third).real;
  return top * top + returns + 2.0 * (returns - enters) * fringes;
}

vec3 film_reflectance(ThinFilm film, Substrate substrate, float cosine)
{
  float ior = mix(1.0, max(film.ior, 1e-3), smoothstep(0.0, 1.0, film.thickness)), sine2 = 1.0 - cosine * cosine;
  float inside = sqrt(max(1.0 - sine2 / (ior * ior), 1e-12));
  /* The substrate's index times the cosine in it, by Snell's law. */
  Complex ior2 = complex_product(substrate.ior, substrate.ior), radicand = make_Complex(ior2.real - sine2, ior2.imaginary);
  vec3 modulus = sqrt(squared_modulus(radicand));
  Complex below = make_Complex(sqrt(max(0.5 * (modulus + radicand.real), 0.0)), sqrt(max(0.5 * (modulus - radicand.real), 0.0)));
  Complex across = fresnel_amplitude(make_Complex(vec3(ior * inside), vec3(0.0)), below);
  Complex along = fresnel_amplitude(make_Complex(ior2.real * inside, ior2.imaginary * inside), make_Complex(ior * below.real, ior * below.imaginary));
  vec2 top = vec2(cosine - ior * inside, ior * cosine - inside) / vec2(cosine + ior * inside, ior * cosine + inside);
  float path = 2.0 * ior * film.thickness * inside;
  Complex first = spectral_phasor(film, path), second = spectral_phasor(film, 2.0 * path), third = spectral_phasor(film, 3.0 * path);
  return clamp01(0.5 * (airy_reflectance(top.x, as_f82(across, substrate, ior, inside), first, second, third) +
                        airy_reflectance(top.y, as_f82(along, substrate, ior, inside), first, second, third)));
}

vec3 mean_film_reflectance(ThinFilm film, Substrate substrate, Lobe lobe, vec3 world_eye)
{
  vec3 eye = above_horizon(world_eye, lobe_frame(lobe.normal, world_eye));
  vec2 alpha = ggx_alpha(lobe.roughness, 0.0);
  int count = lobe.roughness < 0.1 ? 1 : 4 * material.three;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < count; i++) {
    /* The facets to one side of the view stand for those to the other. */
    vec3 facet = sample_visible_normal(eye, alpha, vec2(0.5 * fract(0.5 + 0.618034 * float(i)), (float(i) + 0.5) / float(count)));
    sum += vec4(film_reflectance(film, substrate, clamp(dot(eye, facet), 1e-3, 1.0)), 1.0) * (smith_lit_share(eye, reflect(-eye, facet), alpha) + 1e-6);
  }
  return sum.rgb / sum.a;
}

/* It keeps as much of its rise at grazing angles as that mean allows. */
Lobe with_mean_reflectance(Lobe lobe, vec3 mean, vec3 eye)
{
  vec4 albedos = ggx_albedos(dot(lobe.normal, eye), lobe.roughness, lobe.curve);
  float rise = max(albedos.y / albedos.x, 1e-6);
  lobe.edge = min(lobe.edge, mean / rise);
  lobe.f0 = max(mean - lobe.edge * rise, 0.0);
  return lobe;
}

/* As in Cycles, a tint acts fully where the film reflects no more than the bare surface, and not at all on a mirror. */
vec3 tinted_film(vec3 reflected, float ior, vec3 tint)
{
  float f0 = square((ior - 1.0) / (ior + 1.0));
  return f0 > 1e-5 ? clamp01(reflected * mix(vec3(1.0), tint, clamp01((1.0 - reflected) / (1.0 - f0)))) : reflected;
}

/* Each of these takes the lobe of the bare surface. */

Lobe film_on_metal(ThinFilm film, Lobe bare, Substrate substrate, vec3 eye, bool scatters_again)
{
  if (!has_film(film)) {
    return bare;
  }
  Lobe lobe = with_mean_reflectance(bare, mean_film_reflectance(film, substrate, bare, eye), eye);
  vec3 f0 = squared_modulus(fresnel_amplitude(substrate.ior, make_Complex(vec3(1.0), vec3(0.0))));
  if (scatters_again) {
    lobe = with_multiple_scattering(lobe, mix(f0, vec3(1.0), 1.0 / 21.0), eye);
  }
  return lobe;
}

Lobe film_on_dielectric(ThinFilm film, Lobe bare, float ior, vec3 tint, vec3 eye)
{
  if (!has_film(film)) {
    return bare;
  }
  return with_mean_reflectance(bare, tinted_film(mean_film_reflectance(film, dielectric_substrate(ior), bare, eye), ior, tint), eye);
}

/* Indices are relative to the glass. As in Cycles, the wavelengths are still those in air. */
ThinFilm seen_from_glass(ThinFilm film, float ior) { return make_ThinFilm(film.thickness, film.ior / ior, film.rgb_from_xyz); }

/* `withheld` is the share that is not refracted. A material describes light that enters glass, and rays that leave it
 * rescale that by the bare Fresnel terms. So from inside, this undoes what leaving_gain() will do. */
Lobe film_on_glass(ThinFilm film, Lobe bare, float ior, vec3 tint, vec3 eye, bool is_inside, inout vec3 withheld)
{
  float cosine = clamp01(dot(bare.normal, eye));
  float leaving = dielectric_reflectance(cosine, 1.0 / ior), entering = dielectric_reflectance(cosine, ior);
  is_inside = is_inside && bare.roughness < 0.125; /* Frosted glass is not rescaled, and is alike from both sides. */
  bool is_rescaled = is_inside && ior > 1.0;
  if (!has_film(film) || (is_rescaled && leaving >= 1.0)) {
    return bare;
  }
  Lobe lobe = film_on_dielectric(seen_from_glass(film, is_inside ? ior : 1.0), bare, is_inside ? 1.0 / ior : ior, tint, eye);
  vec3 reflected = lobe_albedo(lobe, eye);
  withheld = is_rescaled ? 1.0 - (1.0 - reflected) * (1.0 - entering) / (1.0 - leaving) : reflected;
  return scaled(lobe, is_rescaled ? max(withheld / max(reflected, 1e-6), max(entering, 1e-4) / max(leaving, 1e-4)) : vec3(1.0));
}

/* A sheet has a film on both sides. This gives the two equal sides that would reflect as much in all. */
Lobe film_on_sheet(ThinFilm film, Lobe front, float ior, vec3 tint, vec3 eye, inout vec3 withheld)
{
  if (!has_film(film)) {
    return front;
  }
  float cosine = sqrt(max(1.0 - (1.0 - square(dot(front.normal, eye))) / (ior * ior), 1e-6));
  vec3 back = tinted_film(film_reflectance(seen_from_glass(film, ior), dielectric_substrate(1.0 / ior), cosine), ior, tint);
  vec3 whole = withheld + (1.0 - withheld) * back / (1.0 + back);
  withheld = whole / (2.0 - whole);
  return with_mean_reflectance(front, withheld, eye);
}
