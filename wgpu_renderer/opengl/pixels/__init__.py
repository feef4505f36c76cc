"""Pixel rectangles: their storage and transfer, and reading, drawing and copying them."""

from . import bitmaps, drawing, left_out, reading  # noqa: F401
