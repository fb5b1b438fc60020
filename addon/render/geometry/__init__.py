"""Meshes, instances and materials on the GPU, and how to draw them."""
