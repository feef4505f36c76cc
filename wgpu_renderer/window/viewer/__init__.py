"""The window of `wgpu-renderer view`. Read viewer.py first."""
