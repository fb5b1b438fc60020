/* Real spherical harmonics to the second band, in the order of render/lights/harmonics.py. */

void sh_basis(vec3 d, out float basis[9])
{
  basis[0] = 0.2820948;
  basis[1] = 0.4886025 * d.y;
  basis[2] = 0.4886025 * d.z;
  basis[3] = 0.4886025 * d.x;
  basis[4] = 1.0925484 * d.x * d.y;
  basis[5] = 1.0925484 * d.y * d.z;
  basis[6] = 0.3153916 * (3.0 * d.z * d.z - 1.0);
  basis[7] = 1.0925484 * d.x * d.z;
  basis[8] = 0.5462742 * (d.x * d.x - d.y * d.y);
}

/* Convolution with the clamped cosine, over pi, for one coefficient. */
float sh_lambert(int index) { return index == 0 ? 1.0 : (index < 4 ? 2.0 / 3.0 : 0.25); }

/* Turns a function that is symmetric about Z so that it is about `axis`. `bands` are its three coefficients that are not
 * zero. Sloan 2008, "Stupid Spherical Harmonics (SH) Tricks". */
void sh_rotate_zonal(vec3 bands, vec3 axis, out float rotated[9])
{
  vec3 scales = bands / vec3(0.2820948, 0.4886025, 0.6307831);
  sh_basis(axis, rotated);
  for (int i = 0; i < 9; i++) {
    rotated[i] *= scales[i == 0 ? 0 : (i < 4 ? 1 : 2)];
  }
}

/* The clamped cosine about Z, over pi. */
const vec3 SH_COSINE_LOBE = vec3(0.2820948, 0.3257350, 0.1576958);
