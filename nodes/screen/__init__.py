"""Lighting and geometry from the Depth and Normal passes."""
