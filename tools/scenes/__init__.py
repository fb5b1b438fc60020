"""Scenes of our own making, for the README, the demo and the benchmark."""
