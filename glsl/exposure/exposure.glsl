vec3 apply_exposure(vec3 color, vec2 uv) { return color * texelFetch(gain, ivec2(0), 0).r; }
