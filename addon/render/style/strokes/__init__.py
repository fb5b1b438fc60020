"""Lines that are drawn from the edges of meshes."""
