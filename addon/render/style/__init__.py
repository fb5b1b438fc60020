"""Cel shading and ink lines."""
