"""Meshes, transforms and primitive assembly: arrays, and no GPU."""
