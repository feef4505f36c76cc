"""Framebuffer objects and renderbuffers, the choice of buffers to draw on and to read, and blits.

It may import `textures` and below.
"""

from . import blits, buffers, objects, queries, renderbuffers  # noqa: F401
