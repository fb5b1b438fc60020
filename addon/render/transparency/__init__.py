"""Blended and refracting surfaces, drawn over the opaque ones."""
