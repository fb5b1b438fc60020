"""Ink and paint."""
