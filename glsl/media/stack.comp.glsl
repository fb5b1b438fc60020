/* Copies the layers that were drawn into a 3D texture, which is filtered along all axes. */

void main()
{
  ivec3 cell = ivec3(gl_GlobalInvocationID);
  if (all(lessThan(cell, imageSize(out_grid)))) {
    imageStore(out_grid, cell, max(texelFetch(layers, cell, 0), 0.0));
  }
}
