/* The inputs of a material's Toon nodes, summed by their weights. toon/inputs.glsl names them. */

vec4 toon_sums[9];

void clear_toon_sums()
{
  for (int i = 0; i < 9; i++) {
    toon_sums[i] = vec4(0.0);
  }
}
