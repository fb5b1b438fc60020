"""What a lens and a film do to the light: twins of the engine's effects, with its settings."""
