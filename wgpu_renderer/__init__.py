"""OpenGL's fixed-function pipeline in WGSL."""

__version__ = "0.1.0"
