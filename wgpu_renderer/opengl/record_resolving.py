"""Makes the records of a stream's draws from the moves and materials in it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..geometry import records as fields
from ..geometry.records import make_records
from ..state.values import Matrix
from . import stream
from .entries import Entries, Integers
from .modelviews import follow

Records = NDArray[np.float32]


class RecordMaker:
    """`stack` is the modelview stack before the first entry."""

    def __init__(self, entries: Entries, stack: Sequence[Matrix]) -> None:
        self._entries, self._moves = entries, entries.moves()
        self._matrices, self._nodes, self.last_stack = follow(stack, entries.rows.take(self._moves, axis=0))
        self._changing = [tag for tag in (*stream.MATERIAL_TAGS, stream.RESCALE, stream.STRETCH) if entries.has(tag)]

    def _nodes_at(self, at: Integers) -> Integers:
        return self._nodes.take(self._moves.searchsorted(at))

    def _made(self, at: Integers) -> Records:
        entries = self._entries
        has_rescale = stream.RESCALE in self._changing or entries.initial[stream.RESCALE][0]
        rescale = entries.in_force(stream.RESCALE, at)[:, 0] != 0 if has_rescale else False
        matrices = self._matrices.take(self._nodes_at(at), axis=0)
        front, back = stream.materials_of(entries.initial.__getitem__)
        records = make_records(matrices, front, back, rescale=rescale)
        for tag in self._changing:
            if span := stream.MATERIAL_TAGS.get(tag):
                records[:, span] = entries.in_force(tag, at)[:, : span.stop - span.start]
        return records

    def for_instances(self, at: Integers) -> Records:
        """One for each of these GEOMETRY entries."""
        entries, records = self._entries, self._made(at)
        records[:, fields.COLOR] = entries.in_force(stream.COLOR, at)
        records[:, fields.NORMAL] = entries.in_force(stream.NORMAL, at)[:, :3]
        return _stretched(records, entries.rows.take(at, axis=0)[:, 2:])

    def for_vertices(self, at: Integers) -> tuple[Records, Integers]:
        """As few as serve the vertices at these places, and the first vertex that each one serves."""
        entries = self._entries
        follows_change = np.zeros(len(at) + 1, bool)
        for places in (self._moves, *map(entries.places, self._changing)):
            follows_change[at.searchsorted(places)] = True
        follows_change[0] = True
        firsts = follows_change[:-1].nonzero()[0]
        if len(firsts) > 1:  # programs repeat their materials, and pop what they have only just pushed
            places = at.take(firsts)
            nodes = self._nodes_at(places)
            differs = nodes[1:] != nodes[:-1]
            for tag in () if differs.all() else self._changing:
                values = entries.in_force(tag, places)
                differs |= (values[1:] != values[:-1]).any(axis=1)
            firsts = firsts[np.concatenate([[True], differs])]
        places = at.take(firsts)
        records = self._made(places)
        if stream.STRETCH in self._changing:
            records = _stretched(records, entries.in_force(stream.STRETCH, places)[:, :3])
        return records, firsts


def _stretched(records: Records, factors: NDArray[np.float32]) -> Records:
    if (factors != 1).any():
        with np.errstate(all="ignore"):
            records[:, :12] *= factors.repeat(4, axis=1)
    return records
