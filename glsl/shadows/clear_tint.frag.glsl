void main() { out_tint = uvec4(0u); }
