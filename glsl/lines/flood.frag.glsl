/* One step of Rong and Tan 2006, "Jump Flooding in GPU": each pixel keeps the seed whose ink comes closest. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(seeds, 0) - 1;
  float least = 1e30;
  seed = vec4(0.0);
  for (int i = 0; i < 9; i++) {
    vec4 other = texelFetch(seeds, clamp(pixel + (ivec2(i % 3, i / 3) - 1) * params.jump, ivec2(0), last), 0);
    float gap = distance(other.xy, gl_FragCoord.xy) - other.z;
    seed = gap < least ? other : seed;
    least = min(gap, least);
  }
}
