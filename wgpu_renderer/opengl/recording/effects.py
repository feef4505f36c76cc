"""Works out what a call does, so that the compiled recorder can repeat it without Python.

The command runs on a `Rehearsal` in place of the context. That changes nothing, and notes which variables the command
reads and which steps it takes. The steps hold for as long as those variables keep their values. A command that asks
for anything else, or that fails, has no such effect, and always runs in Python.
"""

import struct
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from ...geometry.buffers import Geometry
from ..base.errors import Fault
from ..base.variables import VARIABLES, Key, code_of
from . import stream
from .recorder import UNIT, Size

if TYPE_CHECKING:
    from ..context.context import Context

ADD, SET, SYNC, DRAW, SAVE, RECALL = range(6)  # as in _compiled.c
# These stand in for the numbers that a command only copies, and are then looked for in its entries.
MARKERS = tuple(12345.6875 + n for n in range(40))

_MARKER_NUMBERS = {marker: 1 + n for n, marker in enumerate(MARKERS)}
_MOST_STEPS, _MOST_BYTES = 4096, 1 << 16
_BYTES_KEPT = 32 << 20  # by all of a context's effects
_EFFECT_BYTES, _STEP_BYTES = 2048, 80


class Keyed:
    """An object that a remembered command may take. Objects with the same `effect_key` must have the same effect."""

    effect_key: int


class Step(NamedTuple):
    kind: int
    value: Any = None  # entries, a variable's value, or a geometry
    key: Any = None  # of a variable. For entries, a byte for each float: 0, or the number of the marker that it is.
    numbers: tuple[int, ...] = (0, 0, 0, 0)
    code: int = 0
    parts: int = 0


class Effect(NamedTuple):
    guards: tuple[tuple[int, int], ...]  # the number of each variable that was read, and its code
    steps: tuple[Step, ...]
    modes: tuple[int, int]  # before and after
    heights: tuple[int, int, int]  # the modelview stack's lowest, highest and last, counted from its first
    names: int  # see `name_bit`
    checks_size: bool
    examines: bool = False  # the command looks at the numbers that it usually copies, so they must be given


class NotRepeatable(BaseException):
    """Ends a rehearsal. No command catches it."""


def name_bit(name: int) -> int:
    """Effects are forgotten by the names of the objects that they looked up, and 64 bits stand for all names."""
    return 1 << name % 64


def _is_plain(value: Any) -> bool:
    """Whether nothing can change behind it. A pointer's numbers may lead to the program's memory."""
    if getattr(value, "is_address", False):
        return False
    if isinstance(value, tuple | dict):
        return all(map(_is_plain, value.values() if isinstance(value, dict) else value))
    return value is None or isinstance(value, int | float | str | bytes)


class _Values:
    def __init__(self, context: "Context") -> None:
        self._context = context
        self.guards: dict[int, int] = {}
        self.written: dict[Key, Any] = {}

    def guarded(self, key: Key) -> Any:
        number = VARIABLES[key].number
        self.guards[number] = self._context.code_at(number)
        return self._context.values[key]

    def __getitem__(self, key: Key) -> Any:
        value = self.written[key] if key in self.written else self.guarded(key)
        if not _is_plain(value):  # the command could read or change what is inside it
            raise NotRepeatable
        return value


class Rehearsal:
    """As much of a context as a repeatable command may use."""

    # Slots, so that a command cannot set any other field unnoticed.
    __slots__ = (
        "_context",
        "_heights",
        "checks_size",
        "fault",
        "mode_bits",
        "names",
        "nesting",
        "steps",
        "stream",
        "values",
    )
    compiler, tracer, stale = None, None, True

    def __init__(self, context: "Context") -> None:
        self._context, self._heights = context, [context.height]
        self.values, self.stream = _Values(context), bytearray()
        self.mode_bits, self.nesting = context.mode_bits, type(context.nesting)()
        self.fault: Fault | None = None
        self.steps: list[Step] = []
        self.names, self.checks_size = 0, False

    def __getattr__(self, name: str) -> NoReturn:
        raise NotRepeatable

    @property
    def height(self) -> int:
        return self._heights[-1]

    @height.setter
    def height(self, height: int) -> None:
        self._heights.append(height)

    @property
    def is_full(self) -> bool:
        self.checks_size = True
        return False

    def run(self, function: Callable[..., None], *arguments: Any) -> None:
        function(self, *arguments)

    def look_up(self, kind: type, name: int) -> Any:
        self.names |= name_bit(name)
        return self._context.look_up(kind, name)

    def read_inside(self, key: Key, read: Callable[["Context"], Any]) -> Any:
        if key in self.values.written:
            raise NotRepeatable
        self.names |= name_bit(getattr(self.values.guarded(key), "name", 0))
        return read(self._context)

    def set(self, key: Key, value: Any) -> None:
        variable, context = VARIABLES[key], self._context
        code = context.code_at(variable.number) if context.values[key] == value else code_of(variable, value)
        self.values.written[key] = value
        self._take(Step(SET, value, key, (variable.number, 0, 0, 0), code, variable.parts))

    def set_all(self, keys: tuple[Key, ...], values: tuple[Any, ...]) -> None:
        for key, value in zip(keys, values):
            self.set(key, value)

    def sync(self) -> None:
        last = next((step.kind for step in reversed(self.steps) if step.kind in (SET, SYNC)), SET)
        if last == SET:
            self._take(Step(SYNC))

    def add_geometry(self, geometry: Geometry, size: Size = UNIT) -> None:
        self.sync()
        self.steps.append(Step(DRAW, geometry))
        self.stream += stream.packed(stream.GEOMETRY, *size, 0.0)

    def save_current(self, row: int) -> None:
        self._take(Step(SAVE, numbers=(row, 0, 0, 0)))

    def recall_current(self, row: int, source: int, target: int, count: int = 1) -> None:
        self._take(Step(RECALL, numbers=(row, source, target, count)))

    def _take(self, *steps: Step) -> None:
        if len(self.steps) > _MOST_STEPS or len(self.stream) > _MOST_BYTES:
            raise NotRepeatable
        if self.stream:
            self.steps.append(Step(ADD, bytes(self.stream), b""))
            self.stream = bytearray()
        self.steps += steps

    def effect(self) -> Effect:
        self._take()
        first = self._heights[0]
        heights = min(self._heights) - first, max(self._heights) - first, self.height - first
        modes = self._context.mode_bits, self.mode_bits
        return Effect(
            tuple(self.values.guards.items()), tuple(self.steps), modes, heights, self.names, self.checks_size
        )


def rehearse(context: "Context", function: Callable[..., Any], values: Sequence[Any], markers: int) -> Effect | None:
    """The effect of `function(context, *values)`, if it has one. The values hold the first `markers` of MARKERS."""
    rehearsal = Rehearsal(context)
    try:
        is_repeatable = function(rehearsal, *values) is None and rehearsal.fault is None
        effect = rehearsal.effect() if is_repeatable else None
    except (Exception, NotRepeatable):  # the real call will raise it
        effect = None
    if markers and not (effect := effect and _with_places(effect, markers)):
        guards, modes = tuple(rehearsal.values.guards.items()), (context.mode_bits,) * 2
        effect = Effect(guards, (), modes, (0, 0, 0), rehearsal.names, False, examines=True)
    if effect is None or not (effect.steps or effect.guards or effect.examines):
        return None
    context.effect_bytes += _bytes_kept_by(effect)
    if context.effect_bytes > _BYTES_KEPT:
        context.effect_bytes = 0
        context.forget_effects(None)
    return effect


def _with_places(effect: Effect, markers: int) -> Effect | None:
    """None unless every marker has gone into the entries."""
    steps, found = [], {0}
    for step in effect.steps:
        if step.kind == ADD:
            places = bytes(_MARKER_NUMBERS.get(number, 0) for (number,) in struct.iter_unpack("f", step.value))
            step = step._replace(key=places.rstrip(b"\0"))
            found.update(places)
        steps.append(step)
    return effect._replace(steps=tuple(steps)) if found == set(range(markers + 1)) else None


def _bytes_kept_by(effect: Effect) -> int:
    size = _EFFECT_BYTES + sum(_STEP_BYTES + (len(step.value) if step.kind == ADD else 0) for step in effect.steps)
    if not effect.names:  # a display list keeps its own geometry alive
        geometries = {step.value for step in effect.steps if step.kind == DRAW}
        size += min(sum(each.vertices.data.nbytes + each.indices.nbytes for each in geometries), _BYTES_KEPT // 8)
    return size
