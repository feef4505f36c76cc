"""Pixel rectangles: their storage and transfer, and reading, drawing and copying them.

It may import `lists` and below.
"""

from . import bitmaps, drawing, left_out, reading  # noqa: F401
