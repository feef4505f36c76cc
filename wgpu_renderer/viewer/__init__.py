"""The window of `wgpu-renderer view`; start at viewer.py. It may import `scene` and `window`."""
