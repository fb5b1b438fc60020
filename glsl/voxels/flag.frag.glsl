/* Reading an image back is not ordered after the stores into it; reading a render target is. */
void main() { out_flag = vec4(float(texelFetch(flag, ivec2(0), 0).r)); }
