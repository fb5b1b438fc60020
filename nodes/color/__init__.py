"""Exposure, tone curves and grading: twins of the engine's effects, with its settings."""
