/* Jenkins 2006, "lookup3", with the seed that Blender's textures use. */

uint rotated_bits(uint x, uint by) { return (x << by) | (x >> (32u - by)); }

/* Each step changes the first word and moves it to the back. */
uvec3 lookup3_stir(uvec3 s, uint by) { return uvec3(s.y, s.z + s.y, (s.x - s.z) ^ rotated_bits(s.z, by)); }
uvec3 lookup3_fold(uvec3 s, uint by) { return uvec3(s.y, s.z, (s.x ^ s.z) - rotated_bits(s.z, by)); }

/* Of the first `count` words. The others must be zero. */
uint lookup3(uvec4 key, int count)
{
  uvec3 s = key.xyz + (0xdeadbeefu + 13u + 4u * uint(count));
  if (count == 4) {
    s = lookup3_stir(lookup3_stir(lookup3_stir(s, 4u), 6u), 8u);
    s = lookup3_stir(lookup3_stir(lookup3_stir(s, 16u), 19u), 4u);
    s.x += key.w;
  }
  s = lookup3_fold(lookup3_fold(lookup3_fold(s.zxy, 14u), 11u), 25u);
  return lookup3_fold(lookup3_fold(lookup3_fold(lookup3_fold(s, 16u), 4u), 14u), 24u).z;
}

/* From 0 to 1, by the bits of the first `count` numbers. */
float hashed(vec4 key, int count) { return float(lookup3(floatBitsToUint(key), count)) / 4294967295.0; }

vec3 hashed_color(vec4 key, int count)
{
  if (count == 4) {
    return vec3(hashed(key, 4), hashed(key.zxwy, 4), hashed(key.wzyx, 4));
  }
  vec4 one = key, two = key;
  one[min(count, 3)] = 1.0;
  two[min(count, 3)] = 2.0;
  return vec3(hashed(key, count), hashed(one, count + 1), hashed(two, count + 1));
}
