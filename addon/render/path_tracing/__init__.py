"""Final's light, traced against the triangles. docs/how-light-works.md describes it."""
