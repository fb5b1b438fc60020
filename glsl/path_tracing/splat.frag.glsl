/* Adds a record to its slot. */

void main()
{
  out_sums = vec4(light.rgb, 1.0);
  out_checks = vec4(light.a);
}
