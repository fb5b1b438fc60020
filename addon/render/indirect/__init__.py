"""Bounced light and reflections. docs/indirect-light.md describes the methods."""
