"""LUT and image files, and colour spaces. Arrays here have their top row first, as files do."""
