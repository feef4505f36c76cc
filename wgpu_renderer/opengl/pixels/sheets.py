"""Gathers small images, such as the letters of a text, into one texture, so that they can be drawn together."""

import numpy as np
from numpy.typing import NDArray

from ...state.texture import Image
from ..context.context import Context
from .backlog import count_upload

SHEET_SIDE = 1024
Box = tuple[float, float, float, float]  # left, bottom, right, top


class Sheet:
    """It is filled row by row until it is first drawn with. After that, it serves for the images that it has."""

    def __init__(self) -> None:
        self.boxes: dict[object, Box] = {}  # of images that may come again
        self._pieces: list[tuple[int, int, NDArray[np.uint8]]] = []
        self._x = self._y = self._width = self._height = 0
        self._image: Image | None = None

    def add(self, texels: NDArray[np.uint8]) -> Box | None:
        """Keeps the array, of (height, width, 4). None if there is no room; the first image always fits."""
        height, width, _ = texels.shape
        x, y = (self._x, self._y) if self._x + width <= SHEET_SIDE else (0, self._height)
        across, up = max(self._width, x + width), max(self._height, y + height)
        if self._image is not None or (self._pieces and max(across, up) > SHEET_SIDE):
            return None
        self._pieces.append((x, y, texels))
        self._x, self._y, self._width, self._height = x + width, y, across, up
        return x, y, x + width, y + height

    def image(self) -> Image:
        if self._image is None:
            if len(self._pieces) == 1:
                whole = self._pieces[0][2]
            else:
                whole = np.zeros((self._height, self._width, 4), np.uint8)
                for x, y, texels in self._pieces:
                    whole[y : y + texels.shape[0], x : x + texels.shape[1]] = texels
            self._image, self._pieces = Image([whole[None]]), []
        return self._image


class Sheets:
    """Bitmaps have a sheet of their own, which lasts from frame to frame while the text keeps to its letters."""

    def __init__(self) -> None:
        self.current = {"bitmaps": Sheet(), "rectangles": Sheet()}


def put_on_sheet(context: Context, use: str, texels: NDArray[np.uint8]) -> tuple[Sheet, Box]:
    count_upload(context, texels.nbytes)
    current = context.own(Sheets).current
    while (box := current[use].add(texels)) is None:
        current[use] = Sheet()
    return current[use], box
