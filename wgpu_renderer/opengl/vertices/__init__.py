"""Vertices, arrays, matrices, lighting, evaluators and selection. It may import `context` and what lies below that."""
