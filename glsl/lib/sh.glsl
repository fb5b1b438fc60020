/* Real spherical harmonics to the second band, in the order of render/harmonics.py. */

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
