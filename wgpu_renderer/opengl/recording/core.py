"""The fields of a context that the compiled recorder works on. With it, `Core` is its type, which does the same."""

from typing import TYPE_CHECKING, Any

from ...geometry.buffers import Geometry
from ...state.draw_state import DrawState
from ..base.errors import Fault
from ..base.variables import VARIABLES, Key
from . import compiled, stream
from .stream import ENTRY_BYTES


class Core:
    stream: bytearray
    mode_bits: int  # see context.py
    height: int  # of the modelview stack
    fault: Fault | None  # the first error that has been neither raised nor asked for
    full_at: int  # the stream's length at which it is handed over
    split_at: int  # and at which a long block is cut in two
    stale: bool  # something may have changed since the stream last had the state
    open_item: Any  # the last thing emitted, if nothing was drawn after it
    _values: dict[Key, Any]
    _dirty: int  # a bit for each part of the draw state that must be built again
    _fingerprint: int  # of the variables that the draw state depends on: their codes, joined by exclusive or
    _known_states: dict[int, DrawState]  # by fingerprint
    _recorded_state: DrawState | None
    _states: list[DrawState]  # one for each STATE entry
    _geometries: list[Geometry]  # one for each GEOMETRY entry
    _rows: bytearray  # of an entry for each current value: the latest values, and then a row for each glPushAttrib
    _scanned: int  # how much of the stream the latest values have seen

    def __init__(self) -> None:
        self._codes = [0] * len(VARIABLES)

    def _store(self, index: int, key: Key, value: Any, code: int, parts: int) -> None:
        if parts:
            self._fingerprint ^= self._codes[index] ^ code
            self._dirty |= parts
            self.stale = True
        self._codes[index] = code
        self._values[key] = value

    def code_at(self, index: int) -> int:
        """What stands for a variable's value. See `variables.code_of`."""
        return self._codes[index]

    def _scan(self, entries: bytearray) -> None:
        if self._scanned < len(entries):
            for tag, value in stream.last_values(entries[self._scanned :]).items():
                self._rows[tag * ENTRY_BYTES : (tag + 1) * ENTRY_BYTES] = stream.pack(tag, *value)
            self._scanned = len(entries)

    def forget_effects(self, names: int | None) -> None:
        """Drop the remembered effects that looked up a name with one of these bits, or all. Python keeps none."""


if compiled.module and not TYPE_CHECKING:
    Core = compiled.module.Core
