"""Plain value types. State is made of tuples, so that it hashes and compares fast."""

from array import array
from typing import Literal

Vector = tuple[float, ...]
Color = tuple[float, ...]
Matrix = tuple[float, ...]  # 16 numbers, column by column, as in OpenGL's memory
Rectangle = tuple[int, int, int, int]  # x, y, width, height; y counts up from the bottom row

Compare = Literal["never", "less", "equal", "less-equal", "greater", "not-equal", "greater-equal", "always"]

IDENTITY: Matrix = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0)
BLACK: Color = (0.0, 0.0, 0.0, 1.0)
WHITE: Color = (1.0, 1.0, 1.0, 1.0)
CLEAR: Color = (0.0, 0.0, 0.0, 0.0)


def packed(*values: float) -> bytes:
    """As 32-bit floats. Unlike struct, this turns a number that is too large into infinity."""
    return array("f", values).tobytes()
