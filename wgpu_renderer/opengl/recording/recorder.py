"""The half of a context that records: its state, and what has been drawn with it since the last flush."""

import struct
import weakref
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, cast

from ...geometry.buffers import Geometry
from ...limits import MAX_TEXTURE_UNITS
from ...state.draw_state import DrawState
from ...state.values import IDENTITY, Matrix
from ..base.enums import GL
from ..base.variables import PARTS, VARIABLES, Key
from . import stream
from .chunks import MOST_ITEMS, Chunks
from .entries import Entries, Patterns
from .modelviews import follow, follow_in_turn
from .records import RecordMaker
from .resolving import Item, Recording
from .shader_inputs import with_current_inputs
from .stream import pack

if TYPE_CHECKING:
    from ..context.context import Context

Size = tuple[float, float, float]
UNIT: Size = (1.0, 1.0, 1.0)

MODELVIEW_DEPTH = 32
_SMALL_GEOMETRY = 96  # corners; below this, copying the vertices is cheaper than a draw call
_INSTANCE_STREAK = 4
_STATES_KNOWN = 256
_UNKNOWN = object()

_new_tuple = tuple.__new__  # a fifth of the cost of DrawState(**fields)
_blocks: "weakref.WeakKeyDictionary[Geometry, bytes]" = weakref.WeakKeyDictionary()


class MatrixStack:
    """For projection and texture matrices, which are draw state, and so are multiplied at once."""

    __slots__ = ("below", "depth", "part", "top")

    def __init__(self, depth: int, part: str) -> None:
        self.top: Matrix = IDENTITY
        self.below: list[Matrix] = []
        self.depth = depth
        self.part = part  # of the draw state


class Recorder:
    # Those that the hottest calls use. A slot is quicker than a place in so large a dictionary.
    __slots__ = (
        "__dict__",
        "__weakref__",
        "calls_until_size_check",
        "full_at",
        "height",
        "line_width",
        "point_size",
        "replays",
        "stack",
        "stale",
        "stream",
        "values",
    )  # fmt: skip

    def __init__(self) -> None:
        self.values: dict[Key, Any] = {key: variable.default for key, variable in VARIABLES.items()}
        self.projection = MatrixStack(32, "transform")
        self.texture_matrices = [MatrixStack(10, "textures") for _ in range(MAX_TEXTURE_UNITS)]
        self.stack: MatrixStack | None = None  # the one that matrix calls change; the modelview's go into the stream
        self.point_size: Any = _UNKNOWN  # the very number that glPointSize last set
        self.line_width: Any = _UNKNOWN
        self.set_aside: bytearray | None = None  # the real stream, while `stream` is that of a list being made
        self.height = 1  # of the modelview stack

        self.stale = True  # something may have changed since the stream last had the state
        self.dirty = set(PARTS)
        # While a GLSL program is in use: takes the fields that the parts gave, and the parts that changed.
        self.with_shaders: Callable[[Context, dict[str, Any], Iterable[str]], dict[str, Any]] | None = None
        self.replays: dict[Hashable, tuple[bytes, int | None]] = {}  # entries, and the height that they need
        self.can_replay = False  # nothing that was recorded since this was set depends on its place in the stream
        self._state = DrawState((0, 0, 0, 0))
        self._fields: dict[str, Any] = self._state._asdict()
        self._rescales = False
        self._current = list(stream.INITIAL)
        self._modelviews = [IDENTITY]
        self._last_geometry: Geometry | None = None
        self._streak = 0
        self._patterns = Patterns()
        self.chunks = Chunks()
        self._restart()

    def _restart(self) -> None:
        self.forget_replays()
        limits = self.chunks.limits()
        # After this line there is no call, and so no Ctrl-C, that could part the stream from its lists.
        self.stream, self._initial = bytearray(), tuple(self._current)
        self._first_modelviews = self._modelviews
        self.open_item: Item | None = None  # the last thing emitted, if nothing was drawn after it
        self.stale = True
        self.full_at, self.split_at = limits
        self.calls_until_size_check: Iterable[None] = ()  # each vertex and glEnd takes one item
        self._scanned = self._followed = 0  # how much of the stream `_current` and `_modelviews` have seen
        self._states: list[DrawState] = []
        self._known_states: dict[tuple[int, ...], tuple[DrawState, DrawState]] = {}
        self._geometries: dict[Geometry, float] = {}  # with their numbers
        self._items: list[Item] = []
        self._recorded_state: DrawState | None = None

    def take_recording(self, is_chunk: bool = False) -> Recording:
        entries = Entries(self.stream, self._initial, self._patterns)
        for tag, value in entries.last_values().items():
            self._current[tag] = value
        records = RecordMaker(entries, self._first_modelviews)
        self._modelviews, self._followed = records.last_stack, len(self.stream)
        recording = Recording(entries, self._states, records, list(self._geometries), self._items)
        self.chunks.note_flush(len(self.stream), is_chunk)
        self._restart()
        return recording

    def forget_replays(self) -> None:
        self.replays.clear()
        self.can_replay = False

    def set(self, key: Key, value: Any) -> None:
        if self.values[key] != value:
            self.values[key] = value
            self.point_size = self.line_width = _UNKNOWN
            if parts := VARIABLES[key].parts:
                self.dirty.update(parts)
                self.stale = True

    def touch(self, part: str) -> None:
        """Say that a part of the draw state must be built again, for a reason outside `values`."""
        self.dirty.add(part)
        self.stale = True

    def current(self, tag: int) -> tuple[float, ...]:
        """The four current values of an attribute or a material's term, by its tag in the stream."""
        self.can_replay = False
        real = self.stream if self.set_aside is None else self.set_aside
        if self._scanned < len(real):
            for other, value in stream.last_values(real[self._scanned :]).items():
                self._current[other] = value
            self._scanned = len(real)
        return self._current[tag]

    @property
    def modelview(self) -> Matrix:
        real = self.stream if self.set_aside is None else self.set_aside
        unseen, stack = real[self._followed :], self._modelviews
        if len(unseen) > stream.FEW_BYTES:
            entries = Entries(unseen)
            stack = follow(stack, entries.rows[entries.moves()]).stack
        elif unseen:
            stack = follow_in_turn(stack, struct.iter_unpack("5f", unseen))[-1]
        self._modelviews, self._followed = stack, len(real)
        return stack[-1]

    def draw_state(self) -> DrawState:
        """The same object, for as long as nothing in it changes."""
        if self.dirty:
            for name in self.dirty:
                self._fields.update(PARTS[name](cast("Context", self)))
            fields = self._fields
            if self.with_shaders is not None:
                fields = self.with_shaders(cast("Context", self), fields, self.dirty)
            self.dirty.clear()
            # A program that goes round its textures gets the same few objects, and what follows is done once for each.
            key = tuple(map(id, fields.values()))
            if key not in self._known_states:
                if len(self._known_states) > _STATES_KNOWN:
                    self._known_states.clear()
                state = _new_tuple(DrawState, fields.values())  # kept, so that the ids stay its fields'
                self._known_states[key] = state, self._state if state == self._state else state
            state = self._known_states[key][1]
            if state is not self._state and state != self._state:
                self._state = state
        return self._state

    def sync(self) -> None:
        """Bring the stream up to date with the state, ahead of a draw."""
        state = self.draw_state()
        if state is not self._recorded_state:
            self._use_state(state)
        if self.values[GL.RESCALE_NORMAL] != self._rescales:
            self._rescales = not self._rescales
            self.stream += pack(stream.RESCALE, self._rescales, 0, 0, 0)
            self.can_replay = False
        self.stale = False
        self.open_item = None

    def _use_state(self, state: DrawState) -> None:
        self._recorded_state = state
        self._states.append(state)
        self.stream += _STATE_ENTRY
        self.forget_replays()

    @property
    def is_full(self) -> bool:
        return len(self.stream) > self.full_at or len(self._items) > MOST_ITEMS

    @property
    def has_drawing(self) -> bool:
        """Whether anything was drawn or cleared since the last flush."""
        return bool(self._items or self._states)

    def emit(self, item: Item) -> None:
        """Add a command, or a function that will give commands when the stream is resolved."""
        self._items.append(item)
        self.stream += _ITEM_ENTRY
        self.open_item, self.stale = item, True

    def add_geometry(self, geometry: Geometry, size: Size = UNIT) -> None:
        """Draw with the current state, matrix and material, and current values for the attributes that it lacks.

        `size` multiplies x, y and z and leaves the normals alone, so that one shape serves for every size.
        """
        if self.stale:
            self.sync()
        if geometry is self._last_geometry:
            self._streak += 1
        else:
            if self._last_geometry is not None and self._last_geometry.indices.size <= _SMALL_GEOMETRY:
                self.replays.clear()  # its streak is over
            self._last_geometry, self._streak = geometry, 0
        state = self._state
        if self._streak < _INSTANCE_STREAK and geometry.indices.size <= _SMALL_GEOMETRY and _may_copy_in(state):
            self._copy_in(geometry, size)
            return
        if state.units or state.fog or state.secondary_color or state.shaders:
            completed = self._with_current_values(state, geometry)
            if completed != self._recorded_state:
                self._use_state(completed)
            self.stale = self._recorded_state is not state
        number = self._geometries.setdefault(geometry, float(len(self._geometries)))
        try:
            self.stream += pack(_GEOMETRY, number, *size)
        except OverflowError:
            self.stream += stream.packed(_GEOMETRY, number, *size)

    def _copy_in(self, geometry: Geometry, size: Size) -> None:
        block = _blocks.get(geometry)
        if block is None:
            block = _blocks[geometry] = stream.as_block(geometry)
        self.stream += block if size == UNIT else stream.packed(stream.STRETCH, *size, 0) + block + _UNSTRETCHED_ENTRY
        self.can_replay = False  # a streak is to end the copying

    def _with_current_values(self, state: DrawState, geometry: Geometry) -> DrawState:
        own = dict(geometry.vertices.layout)
        if any(unit.attribute not in own for unit in state.units):
            units = (unit._replace(coordinate=self.current(stream.TAGS[unit.attribute])) for unit in state.units)
            state = state._replace(units=tuple(units))
        if state.fog and state.fog.source == "coordinate":
            state = state._replace(fog=state.fog._replace(coordinate=self.current(stream.FOG)[0]))
        if state.secondary_color:
            state = state._replace(secondary_color=self.current(stream.SECONDARY)[:3])
        return with_current_inputs(state, geometry.vertices.layout, self.current) if state.shaders else state


def _may_copy_in(state: DrawState) -> bool:
    """The stream has no place for a geometry's flags, nor for integer attributes and instances."""
    ignores_flags = state.polygons.front_mode == state.polygons.back_mode == "fill" and state.lines.stipple is None
    return ignores_flags and state.shaders is None


_STATE_ENTRY, _ITEM_ENTRY = (pack(tag, 0, 0, 0, 0) for tag in (stream.STATE, stream.ITEM))
_UNSTRETCHED_ENTRY = pack(stream.STRETCH, *UNIT, 0)
_GEOMETRY = float(stream.GEOMETRY)  # an integer would be converted at each call
