/* A depth buffer sorts rays by what they met, as in render/bvh/materials.py: 0 is no ray, one step a ray that met
 * nothing, and each material has a step from the second on. In `ray_hits`, a ray has its distance, the instance, the
 * triangle, and that number of steps. */

const float MATERIAL_STEP = 1.0 / 65536.0;
const float MISSED = 1.0, FIRST_MATERIAL = 2.0;
