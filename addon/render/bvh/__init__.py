"""Bounding volume hierarchies over the scene's triangles."""
