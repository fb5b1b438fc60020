/* Lets the depth test skip the pixels that have no ray. One that never had any gets a negative alpha. */

void main()
{
  bool is_ray = texelFetch(ray_directions, ivec2(gl_FragCoord.xy), 0).w > 0.0;
  gl_FragDepth = float(is_ray);
  out_radiance = vec4(0.0, 0.0, 0.0, params.step == 0 && !is_ray ? -1.0 : 0.0);
}
