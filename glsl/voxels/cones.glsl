/* Cones through the filtered voxels. */
#include "voxels/filtered.glsl"
#include "voxels/trace.glsl"

/* What a step of one cell of this mip meets. Weighted by the direction's own components, the steps through a wall add
 * up to a coverage of one at any angle. Each axis looks a little ahead, or the cone would see the walls behind it. */
vec4 cone_step(ClipmapLevel level, int mip, vec3 position, vec3 direction)
{
  const float LOOK_AHEAD = 0.5;
  vec3 at = in_cells(level, position) / float(1 << mip), size = vec3(mip_size(level, mip));
  vec4 sum = vec4(0.0);
  for (int axis = 0; axis < 3; axis++) {
    vec3 ahead = at + from_axis(vec3(0.0, 0.0, sign(direction[axis]) * LOOK_AHEAD), axis), inside = clamp(ahead, vec3(0.5), size - 0.5);
    vec3 texel = vec3(mip_corner(level, mip, 2 * axis + int(direction[axis] < 0.0))) + inside;
    float weight = abs(direction[axis]) * clamp01(1.0 - max_of(abs(ahead - inside)));
    sum += weight * textureLod(filtered, texel / vec3(textureSize(filtered, 0)), 0.0);
  }
  return sum;
}

/* The radiance of surfaces from `start` on, and in alpha the share that reaches the sky. */
vec4 trace_cone(vec3 origin, vec3 normal, vec3 direction, float aperture, float start, float reach)
{
  ClipmapLevel outermost = load_level(voxels.count - 1);
  /* A cone must stay clear of the surface that it leaves. */
  float widening = min(2.0 * aperture, max(dot(direction, normal), 0.05)), along = start;
  vec4 sum = vec4(0.0);
  int steps = reach > 0.0 ? cones.steps : 0;
  while (steps > 0) {
    vec3 position = origin + direction * along;
    ClipmapLevel level = level_at(position);
    int mip = clamp(int(log2(max(widening * along / level.cell, 1.0))), 0, COARSEST_MIP);
    /* The margin covers what is lost where a cone changes mips within a wall. */
    vec4 met = 1.25 * cone_step(level, mip, position, direction);
    sum += met * clamp01((1.0 - sum.a) / max(met.a, 1e-4));
    float stride = level.cell * float(1 << mip);
    along += stride;
    vec3 at = in_cells(outermost, position), beyond = mix(-at, at - vec3(outermost.size), step(0.0, direction));
    BREAK_IF(--steps <= 0 || sum.a > 0.99 || max_of(beyond) * outermost.cell > stride);
  }
  return sum.a > 0.99 ? vec4(sum.rgb / sum.a, 0.0) : vec4(sum.rgb, 1.0 - sum.a);
}
