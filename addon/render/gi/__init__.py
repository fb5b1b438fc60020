"""Caches of bounced light: voxels, probes, RSM and LPV. docs/indirect-light.md describes the methods."""
