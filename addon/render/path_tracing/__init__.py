"""Final's light, traced against the triangles. docs/indirect-light.md describes it."""
