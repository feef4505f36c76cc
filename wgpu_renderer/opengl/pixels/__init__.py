"""Pixel rectangles: their storage and transfer, and reading, drawing and copying them."""

from . import reading  # noqa: F401
