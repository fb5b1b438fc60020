void main() { page = texelFetch(pages, ivec3(ivec2(gl_FragCoord.xy), params.index), 0); }
