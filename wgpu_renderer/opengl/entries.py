"""A stream as arrays, and what was in force at any place in it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from . import stream

Integers = NDArray[np.int64]


class Entries:
    """A stream's entries, with the values that were current before the first."""

    def __init__(self, data: bytes | bytearray, initial: Sequence[tuple[float, ...]] = stream.INITIAL) -> None:
        self.rows = stream.entries_of(data)
        self.tags = self.rows[:, 0].astype(np.uint8)
        self.initial = initial
        self._tag_bytes = self.tags.tobytes()
        self._places: dict[int, Integers] = {}

    def has(self, tag: int) -> bool:
        return tag in self._tag_bytes

    def last_values(self) -> dict[int, tuple[float, ...]]:
        return stream.last_of_each(self.rows, self._tag_bytes)

    def places(self, tag: int) -> Integers:
        if tag not in self._places:
            self._places[tag] = (self.tags == tag).nonzero()[0]
        return self._places[tag]

    def moves(self) -> Integers:
        """The places of the entries that change the modelview stack."""
        return (self.tags >= stream.PUSH).nonzero()[0]

    def in_force(self, tag: int, at: Integers) -> NDArray[np.float32]:
        """The values of the last such entry before each place."""
        if not self.has(tag):
            return np.broadcast_to(np.array(self.initial[tag], np.float32), (len(at), 4))
        places = self.places(tag)
        if len(places) == len(at) and (places < at).all() and (places[1:] > at[:-1]).all():
            return self.rows.take(places, axis=0)[:, 1:]  # one for each vertex, which is the usual case
        nth = places.searchsorted(at) - 1
        values = self.rows.take(places[nth], axis=0)[:, 1:]
        if len(nth) and nth[0] < 0:
            values[: nth.searchsorted(0)] = self.initial[tag]
        return values

    def state_numbers(self, at: Integers) -> Integers:
        return self.places(stream.STATE).searchsorted(at) - 1
