/* Lays the fog over the opaque scene. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 behind = texelFetch(image, pixel, 0), fog = texelFetch(light, pixel, 0);
  color = fog + behind * vec4(texelFetch(transmittance, pixel, 0).rgb, 1.0 - fog.a);
}
