"""Fog and light shafts. docs/fog-and-rays.md describes the methods."""
