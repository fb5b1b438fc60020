/* One step of propagation. Kaplanyan and Dachsbacher 2010, "Cascaded Light Propagation Volumes for Real-Time Indirect
 * Illumination", in the form of an upwind scheme: light of direction w enters a cell through each face that it meets in
 * the share |w.axis| / (|w.x| + |w.y| + |w.z|). Even light then stays even, and no gain needs tuning. */
#include "lpv/grid.glsl"

/* That share's means over the sphere: times 1, the direction along the axis, its square, and the square across. */
const vec4 MOMENTS = vec4(1.0 / 6.0, 0.1124, 0.0856, (1.0 / 6.0 - 0.0856) / 2.0);

/* What enters through the face whose inward normal is `inward`. The blocked share reflects the cell's own light. */
vec4 entering(vec4 neighbour, vec4 own, vec3 inward, float blocked, float reflected)
{
  vec4 light = neighbour * (1.0 - blocked);
  light.a += reflected * max(own.a - dot(own.xyz, inward) * (2.0 / 3.0), 0.0);
  float along = dot(light.xyz, inward);
  vec3 across = light.xyz - along * inward;
  return vec4(3.0 * (inward * (MOMENTS.y * light.a + MOMENTS.z * along) + MOMENTS.w * across), MOMENTS.x * light.a + MOMENTS.y * along);
}

/* Two bands that lean any further would light a surface behind the source negatively. */
vec4 limited(vec4 light) { return finite(vec4(light.xyz * clamp01(1.5 * light.a / max(length(light.xyz), 1e-20)), max(light.a, 0.0))); }

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  ivec4 here = cell_of_texel(texel);
  vec4 own_red = texelFetch(lpv_red, texel, 0), own_green = texelFetch(lpv_green, texel, 0), own_blue = texelFetch(lpv_blue, texel, 0);
  vec4 red = texelFetch(source_red, texel, 0), green = texelFetch(source_green, texel, 0), blue = texelFetch(source_blue, texel, 0);
  for (int face = 0; face < 6; face++) {
    ivec3 outward = ivec3(equal(ivec3(face >> 1), ivec3(0, 1, 2))) * (2 * (face & 1) - 1), cell = here.xyz + outward;
    vec4 link = texelFetch(links, cascade_texel(here.w, max(min(cell, here.xyz), 0)) + ivec2((face >> 1) * lpv.size.x, 0), 0);
    ivec2 other = cascade_texel(here.w, clamp(cell, ivec3(0), lpv.size - 1));
    link = is_in_cascade(cell) ? link : vec4(0.0, 0.0, 0.0, 1.0);
    red += entering(texelFetch(lpv_red, other, 0), own_red, -vec3(outward), link.a, link.r);
    green += entering(texelFetch(lpv_green, other, 0), own_green, -vec3(outward), link.a, link.g);
    blue += entering(texelFetch(lpv_blue, other, 0), own_blue, -vec3(outward), link.a, link.b);
  }
  /* The outermost cells hold the next cascade's light, which so flows in. */
  if (here.w + 1 < lpv.count && (!is_in_cascade(here.xyz - 1) || !is_in_cascade(here.xyz + 1))) {
    vec3 at = in_cascade(here.w + 1, lpv.lows[here.w].xyz + (vec3(here.xyz) + 0.5) * lpv.lows[here.w].w);
    red = interpolate_cascade(lpv_red, here.w + 1, at);
    green = interpolate_cascade(lpv_green, here.w + 1, at);
    blue = interpolate_cascade(lpv_blue, here.w + 1, at);
  }
  out_red = limited(red);
  out_green = limited(green);
  out_blue = limited(blue);
}
