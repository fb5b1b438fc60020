/* A blur here is the radius of the circle of confusion in pixels of the full image, below 0 before the focus.
 * It grows with depth, so it also says what is in front. */

#include "post/aperture.glsl"

/* 1 where `blur` belongs to another, nearer surface than `other`. */
float in_front(float blur, float other)
{
  return smoothstep(0.2, 0.4, (other - blur) / max(max(abs(blur), abs(other)), 4.0));
}

/* 1 where the blur is too small for the half-size image. */
float sharpness(float blur) { return 1.0 - smoothstep(2.7, 3.8, abs(blur)); }

/* A gather's taps lie on a lattice, this many texels apart: at most about 13 by 13 of them. */
int tap_stride(float radius) { return 1 + clamp(int(radius * lens.extent * sqrt(lens.stretch.x) / 13.0), 0, 255); }

ivec2 inside(ivec2 texel, sampler2D source) { return clamp(texel, ivec2(0), textureSize(source, 0) - 1); }
