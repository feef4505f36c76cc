"""Meshes, transforms and primitive assembly: arrays, and no GPU. It may import `state`."""
