"""Keeps the arrays that were made of the last few short streams, in case the very same stream comes again.

It does in every frame of a program that moves things by uniforms, and in any program while nothing moves. A light frame
would otherwise spend longer on numpy's calls than on drawing.
"""

from collections.abc import Hashable, Sequence

from ...state.values import Matrix
from .entries import Entries, Patterns
from .records import RecordMaker, Values

_LONGEST_BYTES = 32 << 10
_STREAMS_KEPT = 8


class RecentStreams:
    def __init__(self) -> None:
        self._patterns = Patterns()
        self._known: dict[Hashable, tuple[Entries, RecordMaker]] = {}  # the latest comes last

    def read(self, data: bytearray, initial: Values, stack: Sequence[Matrix]) -> tuple[Entries, RecordMaker]:
        """`initial` and `stack` are the current values and the modelview stack before the first entry."""
        key = (bytes(data), initial, *stack) if len(data) <= _LONGEST_BYTES else None
        if found := self._known.pop(key, None):
            entries, records = found
            entries.check_findings()
            records.kept = records.kept or {}
        else:
            entries = Entries(data, initial, self._patterns)
            records = RecordMaker(entries, stack)
        if key:
            if len(self._known) >= _STREAMS_KEPT:
                del self._known[next(iter(self._known))]
            self._known[key] = entries, records
        return entries, records
