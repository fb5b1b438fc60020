"""The Rendered viewport, and the overlay on any other."""
