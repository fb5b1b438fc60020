"""Properties, panels, operators and presets."""
