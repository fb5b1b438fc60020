"""Caches of bounced light: voxels, probes, RSM and LPV. docs/how-light-works.md describes the methods."""
