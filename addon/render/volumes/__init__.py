"""Fog, smoke and clouds. docs/volumes.md describes the methods."""
