"""The half of a context that records: its state, and what has been drawn with it since the last flush."""

import functools
import itertools
import operator
import struct
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, cast

from ...geometry.buffers import Geometry
from ...state.draw_state import DrawState
from ...state.values import IDENTITY, Matrix
from ..base.variables import PARTS, VARIABLES, Key, code_of, part_bit
from . import stream
from .chunks import MOST_ITEMS, SHADER_DRAW_BYTES, STATE_BYTES, Chunks
from .core import Core
from .modelviews import stack_after
from .recent import RecentStreams
from .resolving import Item, Recording
from .stream import ENTRY_BYTES, VALUE_COUNT, pack

if TYPE_CHECKING:
    from ..context.context import Context

Size = tuple[float, float, float]
StateMaker = Callable[["Context"], DrawState]
UNIT: Size = (1.0, 1.0, 1.0)

MODELVIEW_DEPTH = 32
ATTRIBUTE_DEPTH = 16
_STATES_KNOWN = 1024
_ROW_BYTES = VALUE_COUNT * ENTRY_BYTES
_STATE_ENTRY, _ITEM_ENTRY = (pack(tag, 0, 0, 0, 0) for tag in (stream.STATE, stream.ITEM))
_UNIT_ENTRY = pack(stream.GEOMETRY, *UNIT, 0)

_new_tuple = tuple.__new__  # a fifth of the cost of DrawState(**fields)
_values_at = struct.Struct("4x4f").unpack_from


class Recorder(Core):
    def __init__(self) -> None:
        Core.__init__(self)
        self._values = {key: variable.default for key, variable in VARIABLES.items()}
        self.values: Mapping[Key, Any] = MappingProxyType(self._values)  # change them with `set`
        self.set_aside: bytearray | None = None  # the real stream, while `stream` is that of a list being made
        self.mode_bits, self.height, self.fault = 0, 1, None

        self._dirty, self._fingerprint = sum(map(part_bit, PARTS)), 0
        self._known_states = {}
        # While a GLSL program is in use: takes the fields that the parts gave, and gives what adds the uniforms.
        self.with_shaders: Callable[[Context, dict[str, Any]], StateMaker] | None = None
        self._makers: dict[int, StateMaker] = {}  # by fingerprint
        self._state = DrawState((0, 0, 0, 0))
        self._fields: dict[str, Any] = self._state._asdict()
        self._rows = bytearray(stream.as_entries(stream.INITIAL) * (1 + ATTRIBUTE_DEPTH))
        self._modelviews = [IDENTITY]
        self._recent = RecentStreams()
        self._cache = functools.lru_cache(maxsize=128)(operator.call)
        self.chunks = Chunks()
        self._restart()

    def _restart(self) -> None:
        limits, initial = self.chunks.limits(), _unpacked(bytes(self._rows[:_ROW_BYTES]))
        entries = bytearray()
        # After this line there is no call, and so no Ctrl-C, that could part the stream from its lists.
        self.stream, self._initial = entries, initial
        self._first_modelviews = self._modelviews
        self.open_item, self.stale = None, True
        self.full_at, self.split_at = limits
        self._scanned = self._followed = 0  # the second is how much of the stream `_modelviews` has seen
        self._states, self._geometries, self._recorded_state = [], [], None
        self._items: list[Item] = []

    def take_recording(self, is_chunk: bool = False) -> Recording:
        entries, records = self._recent.read(self.stream, self._initial, self._first_modelviews)
        for tag, place in entries.present().items():
            if tag < VALUE_COUNT:
                entry = self.stream[place * ENTRY_BYTES : (place + 1) * ENTRY_BYTES]
                self._rows[tag * ENTRY_BYTES : (tag + 1) * ENTRY_BYTES] = entry
        self._scanned = len(self.stream)
        self._modelviews, self._followed = records.last_stack, len(self.stream)
        recording = Recording(entries, self._states, records, self._geometries, self._items, self._cache)
        self.chunks.note_flush(len(self.stream), is_chunk)
        self._restart()
        return recording

    def set(self, key: Key, value: Any) -> None:
        if self._values[key] != value:
            variable = VARIABLES[key]
            self._store(variable.number, key, value, code_of(variable, value), variable.parts)

    def set_all(self, keys: tuple[Key, ...], values: tuple[Any, ...]) -> None:
        """For many variables, of which few differ."""
        differ = map(operator.is_not, map(self._values.__getitem__, keys), values)
        for key, value in itertools.compress(zip(keys, values), differ):
            self.set(key, value)

    def read_inside(self, key: Key, read: Callable[["Context"], Any]) -> Any:
        """`read(context)`, for something immutable inside the named object that a variable holds.

        A command that uses this can be remembered. Whoever changes that thing must call `forget_names`.
        """
        return read(cast("Context", self))

    def touch(self, part: str) -> None:
        """Say that a part of the draw state must be built again, for a reason outside `values`."""
        self._dirty |= part_bit(part)
        self._known_states.clear()
        if part != "uniforms":
            self._makers.clear()
        self.stale = True

    def forget_states(self) -> None:
        """They keep images alive. So does the stream, which the next glFlush is therefore to hand over."""
        self.chunks.stop_waiting()
        self._known_states.clear()
        self._makers.clear()

    def current(self, tag: int) -> tuple[float, ...]:
        """The four current values of an attribute or a material's term, by its tag in the stream."""
        self._scan(self.stream if self.set_aside is None else self.set_aside)
        return _values_at(self._rows, tag * ENTRY_BYTES)

    def current_attributes(self) -> bytes:
        """An entry for each attribute of fixed function, with its current value."""
        self._scan(self.stream if self.set_aside is None else self.set_aside)
        return bytes(self._rows[: stream.GENERIC * ENTRY_BYTES])

    def save_current(self, row: int) -> None:
        """Keep all current values in a row, from 1 to ATTRIBUTE_DEPTH."""
        self._scan(self.stream)
        self._rows[row * _ROW_BYTES : (row + 1) * _ROW_BYTES] = self._rows[:_ROW_BYTES]

    def recall_current(self, row: int, source: int, target: int, count: int = 1) -> None:
        """Give some tags, from `target` on, the values of those from `source` on. Row 0 has the latest values."""
        self._scan(self.stream)
        rows, start, end = self._rows, row * _ROW_BYTES + source * ENTRY_BYTES, (target + count) * ENTRY_BYTES
        if rows[start : start + count * ENTRY_BYTES] != rows[target * ENTRY_BYTES : end]:
            for tag, at in zip(range(target, target + count), itertools.count(start, ENTRY_BYTES)):
                values = rows[at + 4 : at + ENTRY_BYTES]
                if values != rows[tag * ENTRY_BYTES + 4 : (tag + 1) * ENTRY_BYTES]:
                    self.stream += struct.pack("f", tag) + values

    @property
    def modelview(self) -> Matrix:
        real = self.stream if self.set_aside is None else self.set_aside
        if self._followed < len(real):
            self._modelviews, self._followed = stack_after(self._modelviews, bytes(real[self._followed :])), len(real)
        return self._modelviews[-1]

    def draw_state(self) -> DrawState:
        """The same object for as long as nothing in it changes, and again when a program comes back to that state."""
        state = self._known_states.get(self._fingerprint)
        if state is None:
            context = cast("Context", self)
            if (make := self._makers.get(self._fingerprint)) is None:
                for name in _parts_in(self._dirty):
                    self._fields.update(PARTS[name](context))
                self._dirty = 0
                if len(self._known_states) + len(self._makers) > _STATES_KNOWN:
                    self.forget_states()
                if self.with_shaders is not None:
                    make = self._makers[self._fingerprint] = self.with_shaders(context, self._fields)
            state = make(context) if make else _new_tuple(DrawState, self._fields.values())
            self.full_at -= SHADER_DRAW_BYTES if make else 0
            if state == self._recorded_state:
                state = self._recorded_state
            elif state == self._state:
                state = self._state
            self._state = self._known_states[self._fingerprint] = state
        return state

    def sync(self) -> None:
        """Bring the stream up to date with the state, ahead of a draw."""
        state = self.draw_state()
        if state is not self._recorded_state:
            self._recorded_state = state
            self._states += (state,)  # no call, and so no Ctrl-C, parts an entry from what it stands for
            self.stream += _STATE_ENTRY
            self.full_at -= STATE_BYTES
        self.stale = False
        self.open_item = None

    def end_draw(self) -> None:
        """Part what comes next from the blocks before, as a flush would. It decides how quads are cut."""
        self._recorded_state, self.stale = None, True

    @property
    def is_full(self) -> bool:
        return len(self.stream) > self.full_at

    @property
    def has_drawing(self) -> bool:
        """Whether anything was drawn or cleared since the last flush."""
        return bool(self._items or self._states)

    def emit(self, item: Item) -> None:
        """Add a command, or a function that will give commands when the stream is resolved."""
        self._items += (item,)
        self.stream += _ITEM_ENTRY
        self.open_item, self.stale = item, True
        if len(self._items) > MOST_ITEMS:
            self.full_at = 0

    def add_geometry(self, geometry: Geometry, size: Size = UNIT) -> None:
        """Draw with the current state, matrix and material, and current values for the attributes that it lacks.

        `size` multiplies x, y and z and leaves the normals alone, so that one shape serves for every size.
        """
        if self.stale:
            self.sync()
        entry = _UNIT_ENTRY if size is UNIT else stream.packed(stream.GEOMETRY, *size, 0.0)
        self._geometries += (geometry,)
        self.stream += entry


@functools.lru_cache(maxsize=256)
def _parts_in(bits: int) -> tuple[str, ...]:
    return tuple(name for name in PARTS if bits & part_bit(name))


@functools.lru_cache(maxsize=16)
def _unpacked(row: bytes) -> tuple[tuple[float, ...], ...]:
    return tuple(struct.iter_unpack("4x4f", row))
