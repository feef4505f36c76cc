"""The half of a context that records: its state, and what has been drawn with it since the last flush."""

import functools
import struct
import weakref
from array import array
from typing import TYPE_CHECKING, Any, cast

from ..geometry.buffers import Geometry
from ..geometry.records import DEFAULT_MATERIAL
from ..limits import MAX_TEXTURE_UNITS
from ..state.draw_state import DrawState
from ..state.values import IDENTITY, Matrix
from . import stream
from .enums import GL
from .resolving import Entries, Item, Recording
from .stream import pack
from .variables import PARTS, VARIABLES, Key

if TYPE_CHECKING:
    from .context import Context

# Work is handed over in portions of this size, so that the driver draws while the program goes on.
FLUSH_BYTES = 450_000
FLUSH_RECORDS = 1800
_SMALL_GEOMETRY = 96  # corners; below this, copying the vertices is cheaper than a draw call
_INSTANCE_STREAK = 4

_new_tuple = tuple.__new__  # a fifth of the cost of DrawState(**fields)
_pack_matrix = struct.Struct("16f").pack
_RESCALE = {False: struct.pack("f", 0), True: struct.pack("f", 1)}
_UNSTRETCHED = struct.pack("3f", 1, 1, 1)
_blocks: "weakref.WeakKeyDictionary[Geometry, tuple[bytes, tuple[int, ...]]]" = weakref.WeakKeyDictionary()


@functools.lru_cache(maxsize=64)
def _packed_floats(values: tuple[float, ...]) -> bytes:
    return array("f", values).tobytes()


class MatrixStack:
    __slots__ = ("below", "depth", "part", "top")

    def __init__(self, depth: int, part: str | None) -> None:
        self.top: Matrix = IDENTITY
        self.below: list[Matrix] = []
        self.depth = depth
        self.part = part  # of the draw state


class Recorder:
    def __init__(self) -> None:
        self.values: dict[Key, Any] = {key: variable.default for key, variable in VARIABLES.items()}
        self.modelview, self.projection = MatrixStack(32, None), MatrixStack(32, "transform")
        self.texture_matrices = [MatrixStack(10, "textures") for _ in range(MAX_TEXTURE_UNITS)]
        self.stack = self.modelview  # the one that matrix calls change
        self.material = array("f", DEFAULT_MATERIAL * 2).tobytes()  # front and back, as in a record

        self.stale = True  # something may have changed since the stream last had the state and the record
        self.dirty = set(PARTS)
        self._state = DrawState((0, 0, 0, 0))
        self._fields: dict[str, Any] = self._state._asdict()
        self._rescale = _RESCALE[False]
        self._stretch = _UNSTRETCHED
        self._current = list(stream.INITIAL)
        self._last_geometry: Geometry | None = None
        self._streak = 0
        self._restart()

    def _restart(self) -> None:
        self.stream = bytearray()
        self.open_item: Item | None = None  # the last thing emitted, if nothing was drawn after it
        self.stale = True
        self._initial = tuple(self._current)
        self.split_at = 2 * FLUSH_BYTES  # the stream's length at which to try cutting a long block in two
        self._scanned = 0
        self._states: list[DrawState] = []
        self._records: list[bytes] = []
        self._geometries: list[Geometry] = []
        self._items: list[Item] = []
        self._recorded_state: DrawState | None = None
        self._recorded_matrix: Matrix | None = None
        self._recorded_material: bytes | None = None

    def take_recording(self) -> Recording:
        entries = Entries(self.stream, self._initial)
        for tag, value in entries.last_values().items():
            self._current[tag] = value
        recording = Recording(entries, self._states, self._records, self._geometries, self._items)
        self._restart()
        return recording

    def set(self, key: Key, value: Any) -> None:
        if self.values[key] != value:
            self.values[key] = value
            if parts := VARIABLES[key].parts:
                self.dirty.update(parts)
                self.stale = True

    def touch(self, part: str) -> None:
        """Say that a part of the draw state must be built again, for a reason outside `values`."""
        self.dirty.add(part)
        self.stale = True

    def current(self, tag: int) -> tuple[float, ...]:
        """The four current values of an attribute, by its tag in the stream."""
        if self._scanned < len(self.stream):
            for other, value in stream.last_values(self.stream[self._scanned :]).items():
                self._current[other] = value
            self._scanned = len(self.stream)
        return self._current[tag]

    def draw_state(self) -> DrawState:
        """The same object, for as long as nothing in it changes."""
        if self.stack.part:
            self.dirty.add(self.stack.part)
        if self.dirty:
            for name in self.dirty:
                self._fields.update(PARTS[name](cast("Context", self)))
            self.dirty.clear()
            state = _new_tuple(DrawState, self._fields.values())
            if state != self._state:
                self._state = state
            rescale = _RESCALE[self.values[GL.RESCALE_NORMAL]]
            if rescale is not self._rescale:
                self._rescale, self._recorded_matrix = rescale, None
        return self._state

    def sync(self) -> None:
        """Bring the stream up to date with the state and the record, ahead of a draw."""
        state = self.draw_state() if self.dirty or self.stack.part else self._state
        if state is not self._recorded_state:
            self._use_state(state)
        matrix = self.modelview.top
        if matrix is not self._recorded_matrix or self.material is not self._recorded_material:
            self._recorded_matrix, self._recorded_material = matrix, self.material
            try:
                self._records.append(_pack_matrix(*matrix) + self.material + self._rescale + self._stretch)
            except OverflowError:
                self._records.append(array("f", matrix).tobytes() + self.material + self._rescale + self._stretch)
            self.stream += _RECORD_ENTRY
        self.stale = False
        self.open_item = None

    def _use_state(self, state: DrawState) -> None:
        self._recorded_state = state
        self._states.append(state)
        self.stream += _STATE_ENTRY

    @property
    def is_full(self) -> bool:
        return len(self._records) + len(self._items) > FLUSH_RECORDS or len(self.stream) > FLUSH_BYTES

    def emit(self, item: Item) -> None:
        """Add a command, or a function that will give commands when the stream is resolved."""
        self._items.append(item)
        self.stream += _ITEM_ENTRY
        self.open_item, self.stale = item, True

    def add_geometry(self, geometry: Geometry) -> None:
        """Draw with the current state, matrix and material, and current values for the attributes that it lacks."""
        if self.stale:
            self.sync()
        if geometry is self._last_geometry:
            self._streak += 1
        else:
            self._last_geometry, self._streak = geometry, 0
        state = self._state
        if self._streak < _INSTANCE_STREAK and geometry.indices.size <= _SMALL_GEOMETRY and _ignores_flags(state):
            self._copy_in(geometry)
            return
        if state.units or state.fog or state.secondary_color:
            completed = self._with_current_values(state, geometry)
            if completed != self._recorded_state:
                self._use_state(completed)
            self.stale = self._recorded_state is not state
        geometries = self._geometries
        if not geometries or geometries[-1] is not geometry:
            geometries.append(geometry)
            self._geometry_entry = pack(stream.GEOMETRY, len(geometries) - 1, 0, 0, 0)
        self.stream += self._geometry_entry

    def add_stretched(self, geometry: Geometry, factors: tuple[float, float, float]) -> None:
        """As `add_geometry`, with x, y and z multiplied and the normals left alone: one shape serves for every size."""
        self._stretch, self._recorded_matrix, self.stale = _packed_floats(factors), None, True
        self.add_geometry(geometry)
        self._stretch, self._recorded_matrix, self.stale = _UNSTRETCHED, None, True

    def _copy_in(self, geometry: Geometry) -> None:
        block = _blocks.get(geometry)
        if block is None:
            block = _blocks[geometry] = stream.as_block(geometry)
        self.add_entries(*block)

    def add_entries(self, entries: bytes, tags: tuple[int, ...]) -> None:
        """Add entries to the stream, and leave the current values of the attributes that they set as they were."""
        self.stream += entries + b"".join([pack(tag, *self.current(tag)) for tag in tags])
        if tags:
            self._scanned = len(self.stream)

    def _with_current_values(self, state: DrawState, geometry: Geometry) -> DrawState:
        own = dict(geometry.vertices.layout)
        if any(unit.attribute not in own for unit in state.units):
            units = (unit._replace(coordinate=self.current(stream.TAGS[unit.attribute])) for unit in state.units)
            state = state._replace(units=tuple(units))
        if state.fog and state.fog.source == "coordinate":
            state = state._replace(fog=state.fog._replace(coordinate=self.current(stream.FOG)[0]))
        if state.secondary_color:
            state = state._replace(secondary_color=self.current(stream.SECONDARY)[:3])
        return state


def _ignores_flags(state: DrawState) -> bool:
    return state.polygons.front_mode == state.polygons.back_mode == "fill" and state.lines.stipple is None


_STATE_ENTRY, _RECORD_ENTRY, _ITEM_ENTRY = (pack(tag, 0, 0, 0, 0) for tag in (stream.STATE, stream.RECORD, stream.ITEM))
