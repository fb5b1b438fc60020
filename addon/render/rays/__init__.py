"""Rays traced against the real geometry. docs/fog-and-rays.md describes where they are used."""
