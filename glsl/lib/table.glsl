/* Lists kept in textures, row after row (render/core/tables.py). */

ivec2 table_texel(int index) { return ivec2(index & 2047, index >> 11); }

#ifdef FRAGMENT_STAGE
/* The entry that this run of a shader is for. */
int invocation() { return int(gl_FragCoord.x) + (int(gl_FragCoord.y) << 11); }
#endif
