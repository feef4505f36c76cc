"""Rasterisation, per-fragment operations and whole-buffer operations. It may import `vertices` and below."""
