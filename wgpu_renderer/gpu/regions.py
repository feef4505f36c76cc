"""Where in a rectangle the fragments are, and how to cut it so that each part's fit in memory. Needs no GPU."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..state.values import Rectangle
from .batch import intersection


def cell_shifts(region: Rectangle, grid_side: int) -> tuple[int, int]:
    """The base 2 logarithms of a cell's width and height, for the finest grid that covers the region."""
    return ((region[2] - 1) // grid_side).bit_length(), ((region[3] - 1) // grid_side).bit_length()


class Census(NamedTuple):
    region: Rectangle
    cells: NDArray[np.int64]  # fragments in each cell of a square grid, row by row

    @property
    def total(self) -> int:
        return int(self.cells.sum())

    def used(self) -> Rectangle:
        """Around all the fragments, of which there must be some."""
        rows, columns = np.flatnonzero(self.cells.any(axis=1)), np.flatnonzero(self.cells.any(axis=0))
        return self._pixels(range(columns[0], columns[-1] + 1), range(rows[0], rows[-1] + 1))

    def parts(self, most: int) -> list[Rectangle]:
        """Rectangles that cover the region. Each has at most so many fragments, or is a single cell."""
        parts = []
        for rows in _spans(self.cells.sum(axis=1), most):
            for columns in _spans(self.cells[rows].sum(axis=0), most):
                parts.append(self._pixels(columns, rows))
        return [part for part in parts if min(part[2:]) > 0]

    def _pixels(self, columns: range, rows: range) -> Rectangle:
        (x, y, _, _), (across, up) = self.region, cell_shifts(self.region, len(self.cells))
        box = x + (columns.start << across), y + (rows.start << up), len(columns) << across, len(rows) << up
        return intersection([self.region, box])


def _spans(counts: NDArray[np.int64], most: int) -> Iterator[range]:
    start = held = 0
    for index, count in enumerate(counts.tolist()):
        if held + count > most and index > start:
            yield range(start, index)
            start, held = index, 0
        held += count
    yield range(start, len(counts))
