"""The lamps and the sky."""
