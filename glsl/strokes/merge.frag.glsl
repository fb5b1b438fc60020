/* Strokes over the image's lines. Where both follow one edge they cover the same part of a pixel, and do not add up. */

void main()
{
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 top = texelFetch(stroke_ink, pixel, 0), bottom = texelFetch(image_ink, pixel, 0);
  ink = top + bottom * (max(bottom.a - top.a, 0.0) / max(bottom.a, 1e-6));
  ink_depth = vec4(min(texelFetch(stroke_depth, pixel, 0).r, texelFetch(image_depth, pixel, 0).r));
}
