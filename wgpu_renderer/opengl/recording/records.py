"""Makes the records of a stream's draws from the moves and materials in it."""

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...geometry import records as fields
from ...geometry.records import make_records, set_modelviews
from ...state.values import IDENTITY, Matrix
from . import stream
from .entries import Entries, Integers, by_pattern
from .modelviews import follow
from .stream import GEOMETRY, MATERIAL_TAGS, RESCALE, VERTEX

Records = NDArray[np.float32]
Values = tuple[tuple[float, ...], ...]
Result = TypeVar("Result")

_RESULTS_KEPT = 4


@by_pattern
def _changing(entries: Entries) -> list[int]:
    """The tags that occur, of those beside the moves that have a say in a record."""
    return [tag for tag in (*MATERIAL_TAGS, RESCALE) if entries.has(tag)]


@by_pattern
def _moves_before_instances(entries: Entries) -> Integers:
    return entries.moves().searchsorted(entries.places(GEOMETRY))


@by_pattern
def _vertices_after_changes(entries: Entries, others: tuple[int, ...]) -> tuple[Integers, Integers, Integers]:
    """The numbers of the vertices that may need a new record, their places, and how many moves come before each."""
    at = entries.places(VERTEX)
    follows_change = np.zeros(len(at) + 1, bool)
    for places in (entries.moves(), *map(entries.places, (*_changing(entries), *others))):
        follows_change[at.searchsorted(places)] = True
    follows_change[0] = True
    numbers = follows_change[:-1].nonzero()[0]
    return numbers, at[numbers], entries.moves().searchsorted(at[numbers])


@functools.lru_cache(maxsize=16)
def _first_record(initial: Values) -> Records:
    """With the materials that a stream begins with."""
    front, back = stream.materials_of(initial.__getitem__)
    return make_records(IDENTITY, front, back, for_normals=False)


class RecordMaker:
    """`stack` is the modelview stack before the first entry."""

    def __init__(self, entries: Entries, stack: Sequence[Matrix]) -> None:
        self._entries = entries
        self.kept: dict[Hashable, Any] | None = None  # once this very stream has come again, what was made of it
        self._matrices, self._nodes, self.last_stack = follow(stack, entries.rows.take(entries.moves(), axis=0))

    def once(self, key: Hashable, make: Callable[[], Result]) -> Result:
        """`make()`, which must follow from this stream and the key alone. The result must not be changed."""
        if self.kept is None:
            return make()
        if (found := self.kept.get(key)) is None:
            if len(self.kept) >= _RESULTS_KEPT:
                self.kept.clear()
            found = self.kept[key] = make()
        return found

    def _made(self, nodes: Integers, sources: Callable[[int], Integers], for_normals: bool) -> Records:
        entries, matrices = self._entries, self._matrices.take(nodes, axis=0)
        changing = _changing(entries)
        rescale = entries.values(sources(RESCALE))[:, 0] != 0 if RESCALE in changing else entries.initial[RESCALE][0]
        records = _first_record(tuple(entries.initial)).repeat(len(nodes), axis=0)
        set_modelviews(records, matrices.reshape(-1, 4, 4), rescale, for_normals)
        for tag in changing:
            if span := MATERIAL_TAGS.get(tag):
                records[:, span] = entries.values(sources(tag))[:, : span.stop - span.start]
        return records

    def for_instances(self) -> Records:
        """One for each GEOMETRY entry."""
        entries, nodes = self._entries, self._nodes.take(_moves_before_instances(self._entries))
        records = self._made(nodes, lambda tag: entries.sources(tag, GEOMETRY), for_normals=True)
        records[:, fields.COLOR] = entries.values(entries.sources(stream.COLOR, GEOMETRY))
        records[:, fields.NORMAL] = entries.values(entries.sources(stream.NORMAL, GEOMETRY))[:, :3]
        return records

    def for_vertices(self, for_normals: bool, with_color: bool = False) -> tuple[Records, NDArray[np.float32] | None]:
        """As few as serve the vertices, and if that is more than one, the number of each vertex's."""
        entries, others = self._entries, (stream.COLOR,) * with_color
        firsts, places, moves_before = _vertices_after_changes(entries, others)
        nodes = self._nodes.take(moves_before)
        if len(nodes) > 1 and not (differs := nodes[1:] != nodes[:-1]).all():
            for tag in (*_changing(entries), *others):  # programs repeat their materials
                values = entries.values(entries.sources_at(tag, places))
                differs |= (values[1:] != values[:-1]).any(axis=1)
            kept = np.append(True, differs)
            firsts, places, nodes = firsts[kept], places[kept], nodes[kept]
        records = self._made(nodes, lambda tag: entries.sources_at(tag, places), for_normals)
        if with_color:
            records[:, fields.COLOR] = entries.values(entries.sources_at(stream.COLOR, places))
        if len(records) == 1:
            return records, None
        counts = np.append(firsts[1:], len(entries.places(VERTEX))) - firsts
        return records, np.arange(len(records), dtype=np.float32).repeat(counts)


def stretch(records: Records, factors: NDArray[np.float32]) -> None:
    """Multiplies x, y and z, and leaves the normals alone."""
    with np.errstate(all="ignore"):
        records[:, :12] *= factors.repeat(4, axis=1)
