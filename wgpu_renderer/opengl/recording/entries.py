"""A stream as arrays, and what was in force at any place in it.

From one frame to the next, most programs make the same calls with other numbers. So whatever follows from the order of
the calls alone, such as which normal belongs to which vertex, is kept for the next stream with that pattern.
"""

import functools
import itertools
import operator
from collections import OrderedDict
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import stream

Integers = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

_ENTRIES_KEPT = 300_000  # in all of a context's patterns
_LEAST_WEIGHT = 2000  # that a pattern counts for, so that there are never very many


class Patterns:
    """What was worked out for the most recent streams, by their tags."""

    def __init__(self) -> None:
        self._known: OrderedDict[bytes, dict[Any, Any]] = OrderedDict()
        self._weight = 0

    def findings(self, tags: bytes) -> dict[Any, Any]:
        if tags in self._known:
            self._known.move_to_end(tags)
            return self._known[tags]
        found = self._known[tags] = {}
        self._weight += max(len(tags), _LEAST_WEIGHT)
        while self._weight > _ENTRIES_KEPT:
            self._weight -= max(len(self._known.popitem(last=False)[0]), _LEAST_WEIGHT)
        return found


def by_pattern(function: Function) -> Function:
    """For `function(entries, ...)` that looks only at tags and primitive modes. Its result must not be changed."""

    @functools.wraps(function)
    def remembering(entries: "Entries", *arguments: Any) -> Any:
        key = function, arguments
        if (found := entries.findings.get(key)) is None:
            found = entries.findings[key] = function(entries, *arguments)
        return found

    return cast(Function, remembering)


class Entries:
    """`rows` are a stream's entries, and after them one for each of the values that were current before the first."""

    def __init__(
        self,
        data: bytes | bytearray,
        initial: Sequence[tuple[float, ...]] = stream.INITIAL,
        patterns: Patterns | None = None,
    ) -> None:
        self.rows = stream.entries_of(data + stream.as_entries(tuple(initial)))
        self.tags = self.rows[: -len(initial), 0].astype(np.uint8)
        self.initial = initial
        self._tag_bytes = self.tags.tobytes()
        self.findings = patterns.findings(self._tag_bytes) if patterns else {}
        self.modes = self.rows.ravel().take(self.floats_of(stream.BEGIN, 0))
        self.check_findings()

    def check_findings(self) -> None:
        """Streams with the same tags share them, though their primitive modes may differ."""
        if self.findings.setdefault("modes", modes := self.modes.tobytes()) != modes:
            self.findings.clear()
            self.findings["modes"] = modes

    def has(self, tag: int) -> bool:
        return tag in self.present()

    @by_pattern
    def present(self) -> dict[int, int]:
        """Each tag that occurs, with its last place."""
        return {tag: place for tag in range(stream.TAG_COUNT) if (place := self._tag_bytes.rfind(tag)) >= 0}

    @by_pattern
    def places(self, tag: int) -> Integers:
        return (self.tags == tag).nonzero()[0]

    @by_pattern
    def floats_of(self, tag: int, nth: int) -> Integers:
        """Where, among all the floats, each such entry has its nth value."""
        return 5 * self.places(tag) + (1 + nth)

    @by_pattern
    def moves(self) -> Integers:
        """The places of the entries that change the modelview stack."""
        return (self.tags >= stream.PUSH).nonzero()[0]

    def sources_at(self, tag: int, at: Integers) -> Integers:
        """For each place, the row that gave the value in force."""
        return np.append(len(self.tags) + tag, self.places(tag)).take(self.places(tag).searchsorted(at, "right"))

    @by_pattern
    def sources(self, tag: int, of: int) -> Integers:
        """The same, for each entry with the tag `of`."""
        own, at = self.places(tag), self.places(of)
        is_one_each = len(own) == len(at) and (own <= at).all() and (own[1:] > at[:-1]).all()
        found = own if is_one_each else self.sources_at(tag, at)
        if of == stream.VERTEX and tag < stream.ATTRIBUTE_COUNT and self.has(stream.ONCE + tag):
            found, once = found.copy(), self.places(stream.ONCE + tag)
            found[at.searchsorted(once)] = once
        return found

    def values(self, rows: Integers) -> NDArray[np.float32]:
        return self.rows.take(rows, axis=0)[:, 1:]

    @by_pattern
    def state_numbers(self, of: int) -> Integers:
        return self.places(stream.STATE).searchsorted(self.places(of)) - 1

    @by_pattern
    def _interruptions(self, tag: int) -> list[bool]:
        """Between each two BEGIN or GEOMETRY entries, whether the state changes or something else is drawn."""
        at, others = self.places(tag), {stream.STATE, stream.ITEM, stream.BEGIN, stream.GEOMETRY} - {tag}
        found: list[bool] = (np.diff(sum(self.places(other).searchsorted(at) for other in others)) != 0).tolist()
        return found

    def runs(self, tag: int, kinds: Sequence[Any]) -> list[tuple[int, int]]:
        """Ranges of these entries that are of one kind, and not interrupted."""
        breaks = map(operator.or_, map(operator.ne, kinds[1:], kinds), self._interruptions(tag))
        return list(itertools.pairwise([0, *itertools.compress(itertools.count(1), breaks), len(kinds)]))
