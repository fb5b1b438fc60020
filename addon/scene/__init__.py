"""Plain scene data: what sync produces and the renderer reads.

Meshes, materials and worlds compare by identity, and are replaced, never edited, when they change. So a cache can
tell by `is` whether it still holds.
"""
