"""Turns the dependency graph into plain scene data, redoing only what changed."""
