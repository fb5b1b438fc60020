/* Shows the picture or one render pass in a rectangle of the viewport. */

void main()
{
  vec2 uv = (screen_uv - params.region.xy) / params.region.zw;
  vec4 value = textureLod(image, uv, 0.0);
#if DIVIDED
  vec3 divisor = textureLod(divisor_image, uv, 0.0).rgb;
  value.rgb *= step(1e-6, divisor) / max(divisor, 1e-6);
#endif
#if DEPTH
  value.r = value.r / (value.r + params.depth_scale);
  value.r *= value.r;
#endif
#if INDEX
  /* Steps of irrational size keep neighbouring indices far apart in color. */
  value.rgb = fract(value.r * vec3(0.8191725, 0.6710436, 0.5497005));
#elif GREY
  value.rgb = vec3(value.r);
#endif
#if OPAQUE
  value = vec4(max(value.rgb, 0.0), 1.0);
#endif
  bool is_inside = all(greaterThanEqual(uv, vec2(0.0))) && all(lessThan(uv, vec2(1.0)));
  color = is_inside ? value : vec4(0.0);
}
