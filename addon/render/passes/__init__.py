"""One module for each effect."""
