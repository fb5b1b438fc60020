"""Panoramic cameras: the faces of a cube are rendered in perspective, with overlap, and stitched."""
