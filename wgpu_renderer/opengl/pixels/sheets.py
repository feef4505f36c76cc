"""Gathers pixel rectangles and the letters of texts into a few textures, which last from frame to frame.

So they can be drawn together, and a frame uploads only the rows that are new.
"""

import numpy as np
from numpy.typing import NDArray

from ...state.texture import Image
from ..context.context import Context
from .backlog import count_upload, is_awaited

Box = tuple[float, float, float, float]  # left, bottom, right, top

_SHEET_SIZE = 1024, 512
_SHEETS_KEPT = 4
_MOST_BYTES_KEPT = 16 << 20  # of one sheet


class Sheet:
    """It is filled row by row. What is on it stays until it is emptied."""

    def __init__(self, width: int, height: int) -> None:
        self.size = width, height
        self.texels = np.zeros((1, height, width, 4), np.uint8)
        self.image = Image([self.texels])
        self.is_recorded = False  # quads that use it have yet to become draws
        self.empty()

    def empty(self) -> None:
        self.boxes: dict[object, Box] = {}  # of images that may come again
        self._x = self._y = self._top = 0

    def add(self, texels: NDArray[np.uint8]) -> Box | None:
        """Copies (height, width, 4). None if there is no room."""
        height, width, _ = texels.shape
        x, y = (self._x, self._y) if self._x + width <= self.size[0] else (0, self._top)
        if y + height > self.size[1]:
            return None
        self.image.update(0, (x, y, 0), texels[None])
        self._x, self._y, self._top = x + width, y, max(self._top, y + height)
        return x, y, x + width, y + height


class Sheets:
    def __init__(self) -> None:
        self.current = Sheet(0, 0)  # for small images
        self.earlier: list[Sheet] = []


def put_on_sheet(context: Context, texels: NDArray[np.uint8]) -> tuple[Sheet, Box]:
    """A large image gets a sheet of its own size."""
    count_upload(context, texels.nbytes)
    sheets, (height, width, _) = context.own(Sheets), texels.shape
    is_small = width <= _SHEET_SIZE[0] and 2 * height <= _SHEET_SIZE[1]
    if is_small and (box := sheets.current.add(texels)):
        return sheets.current, box
    sheet = _empty_sheet(context, _SHEET_SIZE if is_small else (width, height))
    if is_small:
        sheets.current = sheet
    sheet.add(texels)
    return sheet, (0, 0, width, height)


def _empty_sheet(context: Context, size: tuple[int, int]) -> Sheet:
    """An earlier one if the GPU has been given all draws that use it, and else a new one."""
    sheets = context.own(Sheets)
    for sheet in sheets.earlier:
        is_idle = sheet is not sheets.current and not sheet.is_recorded
        if sheet.size == size and is_idle and not is_awaited(context, sheet.texels):
            sheet.empty()
            return sheet
    sheet = Sheet(*size)
    if sheet.texels.nbytes <= _MOST_BYTES_KEPT:
        sheets.earlier = [sheet, *sheets.earlier][:_SHEETS_KEPT]
    return sheet
