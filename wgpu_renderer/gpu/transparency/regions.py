"""Where in a rectangle the fragments are, and how to cut it so that each part's fit in memory. Needs no GPU."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...state.values import Rectangle
from ..encoding import intersection

GRID_SIDE = 64
_MARGIN = 2  # cells, by which fragments may move between frames
_DRAWS_AFTER_A_JUMP = 100


def cell_shifts(region: Rectangle) -> tuple[int, int]:
    """The base 2 logarithms of a cell's width and height, for the finest grid that covers the region."""
    return ((region[2] - 1) // GRID_SIDE).bit_length(), ((region[3] - 1) // GRID_SIDE).bit_length()


class Census(NamedTuple):
    region: Rectangle
    cells: NDArray[np.int64]  # fragments in each cell of a square grid, row by row

    @classmethod
    def empty(cls, region: Rectangle) -> "Census":
        return cls(region, np.zeros((GRID_SIDE, GRID_SIDE), np.int64))

    @classmethod
    def counted(cls, region: Rectangle, tally: NDArray[np.uint32]) -> "Census":
        """The shader counts column by column."""
        return cls(region, tally[: GRID_SIDE**2].reshape(GRID_SIDE, GRID_SIDE).T.astype(np.int64))

    @property
    def total(self) -> int:
        return int(self.cells.sum())

    def room_for(self, actual: "Census") -> int:
        """The nodes that are spent if this is the forecast: each cell has its share, and uses more if it must."""
        return int(np.maximum(self.cells, actual.cells).sum())

    def used(self, margin: int = 0) -> Rectangle:
        """Around all the fragments, of which there must be some, with so many cells to spare."""
        rows, columns = np.flatnonzero(self.cells.any(axis=1)), np.flatnonzero(self.cells.any(axis=0))
        return self._pixels(*(range(int(each[0]) - margin, int(each[-1]) + 1 + margin) for each in (columns, rows)))

    def parts(self, most: int) -> list[Rectangle]:
        """Rectangles that cover the region. Each has at most so many fragments, or is a single cell."""
        parts = []
        for rows in _spans(self.cells.sum(axis=1), most):
            for columns in _spans(self.cells[rows].sum(axis=0), most):
                parts.append(self._pixels(columns, rows))
        return [part for part in parts if min(part[2:]) > 0]

    def _pixels(self, columns: range, rows: range) -> Rectangle:
        (x, y, _, _), (across, up) = self.region, cell_shifts(self.region)
        box = x + (columns.start << across), y + (rows.start << up), len(columns) << across, len(rows) << up
        return intersection([self.region, box])


class History:
    """The last draw's fragments, which are likely to be the next one's too. A wrong forecast costs only time."""

    def __init__(self) -> None:
        self._area: Rectangle | None = None
        self._parts: list[Census] = []
        self._steady = True
        self._wary_for = 0  # draws
        self.is_a_guide = False  # a frame like the last can be drawn without waiting for its counts

    def forecasts(self, area: Rectangle, capacity: int) -> list[Census]:
        """Parts that cover the area, or none if there is no telling."""
        fragments = sum(part.total for part in self._parts)
        if area != self._area or len(self._parts) > 1 + 3 * fragments // capacity:
            return []
        return [part if self._steady else Census.empty(part.region) for part in self._parts]

    def likely_use(self, forecast: Census) -> Rectangle:
        """Where the fragments will be. After a jump that is taken to be anywhere, for a while."""
        self._wary_for = max(self._wary_for - 1, 0)
        return forecast.used(_MARGIN) if forecast.total and not self._wary_for else forecast.region

    def check_use(self, census: Census, expected: Rectangle) -> bool:
        is_inside = not census.total or intersection([expected, census.used()]) == census.used()
        if not is_inside:
            self._wary_for = _DRAWS_AFTER_A_JUMP
        return is_inside

    def record(self, area: Rectangle, parts: list[Census], capacity: int, has_paused: bool) -> None:
        self.is_a_guide = not has_paused
        # A frame may have several unlike groups of draws, and then none of them foretells the next.
        before = {part.region: part for part in self._parts}
        self._steady = all(before.get(part.region, part).room_for(part) < capacity for part in parts)
        self._area, self._parts = area, parts


def _spans(counts: NDArray[np.int64], most: int) -> Iterator[range]:
    start = held = 0
    for index, count in enumerate(counts.tolist()):
        if held + count > most and index > start:
            yield range(start, index)
            start, held = index, 0
        held += count
    yield range(start, len(counts))
