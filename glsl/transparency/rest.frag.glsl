/* Lays the unsorted surfaces over the opaque scene, as one layer of their mean colour.
 * Bavoil and Myers 2008, "Order Independent Transparency with Dual Depth Peeling", the weighted average. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 sum = texelFetch(rest, pixel, 0);
  float transparency = exp(-sum.a);
  color = sum / max(sum.a, 1e-6) * (1.0 - transparency) + texelFetch(opaque, pixel, 0) * transparency;
}
