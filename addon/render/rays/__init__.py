"""Rays traced against the real geometry. docs/mirrors-and-glass.md describes where they are used."""
