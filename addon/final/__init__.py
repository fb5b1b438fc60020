"""F12, animations and `blender -b`: results, tiles and other frames."""
