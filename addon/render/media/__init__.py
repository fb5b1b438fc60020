"""Participating media, evaluated on a grid. Lights and fog both build on them."""
