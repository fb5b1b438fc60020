void main() { page = texelFetch(pages, ivec3(gl_FragCoord.xy, params.index), 0); }
