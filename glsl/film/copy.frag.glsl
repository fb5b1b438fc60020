void main() { color = textureLod(image, screen_uv, 0.0); }
