"""Shows watchers each GL call and each draw, with the line of the program that made it.

The picture is drawn just as it is without tracing. Watchers get draws from a second resolving of the same recording,
in which draws from different lines are kept apart.
"""

import bisect
import functools
import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ..gpu.commands import Command, Draw
from ..opengl.chapters import Context
from ..opengl.context.acceleration import definition_of
from ..opengl.context.context import INSIDE
from ..opengl.context.registry import FUNCTIONS
from ..opengl.recording import compiled, stream
from ..opengl.recording.blocks import find_blocks
from ..opengl.recording.geometry_draws import geometry_draws
from ..opengl.recording.resolving import Recording, _block_draws
from .places import Place, program_place

_numbers = itertools.count(1)


class Call(NamedTuple):
    """One GL, GLU or GLUT command. What a display list does has the place of its glCallList."""

    name: str  # of spellings that share one implementation, such as glTranslated and glTranslatef, the first
    arguments: tuple[Any, ...]
    place: Place
    values: Mapping[Any, Any]  # `context.values`, as they were before the call
    lists: tuple[int, ...]  # the display lists that were running, outermost first
    number: int = 0  # it rises from each call to the next


class Traced(NamedTuple):
    """A draw or a clear. Neighbouring draws from one line, with one state, are one; `call` is the first one's."""

    command: Command
    call: Call

    @property
    def place(self) -> Place:
        return self.call.place


class Watcher:
    """Override what you need. A watcher makes no GL calls."""

    def before(self, context: Context, call: Call) -> None:
        """For each command as it runs, and so not while it only goes into a display list."""

    def after(self, context: Context, call: Call) -> None:
        """Unless the command failed."""

    def refused(self, context: Context, name: str) -> None:
        """For a command that does not run, because it came between glBegin and glEnd."""

    def attribute(self, context: Context, tag: int) -> None:
        """The program called glColor or the like, or glVertex outside glBegin. `tag` is from recording/stream.py."""

    def drawing(self, context: Context, commands: list[Traced]) -> None:
        """At each flush, before the GPU has these commands. Not in selection or feedback mode."""

    def swapping(self, context: Context) -> None:
        """After the last flush of a frame, and before the back buffer is copied."""

    def closing(self, context: Context) -> None:
        """Before the context's objects are freed. What it has not flushed is lost."""


class _Marks:
    """For each stretch of a context's stream, the call that wrote it."""

    def __init__(self) -> None:
        self.starts: list[int] = []  # in entries
        self.calls: list[Call] = []
        self.running: list[Call] = []
        self.values: dict[Any, Any] = {}

    def mark(self, context: Context, call: Call) -> None:
        start = len(context.stream if context.set_aside is None else context.set_aside) // stream.ENTRY_BYTES
        if self.starts and self.starts[-1] == start:
            self.calls[-1] = call
        else:
            self.starts.append(start)
            self.calls.append(call)

    def at(self, entry: int) -> Call:
        return self.calls[max(bisect.bisect_right(self.starts, entry) - 1, 0)]


class Tracer:
    """What `Context.tracer` holds."""

    def __init__(self, watchers: tuple[Watcher, ...]) -> None:
        self.watchers = watchers

    def call(self, context: Context, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        marks = context.own(_Marks)
        if marks.values != context._values:
            marks.values = dict(context._values)
        running, name = marks.running, _names().get(function) or function.__name__
        place = running[-1].place if running else program_place()
        call = Call(name, arguments, place, marks.values, tuple(context.nesting.running), next(_numbers))
        for watcher in self.watchers:
            watcher.before(context, call)
        marks.mark(context, call)
        running.append(call)
        try:
            result = function(context, *arguments)
        finally:
            running.pop()
            if running:
                marks.mark(context, running[-1])
        for watcher in self.watchers:
            watcher.after(context, call)
        return result

    def refused(self, context: Context, function: Callable[..., Any]) -> None:
        for watcher in self.watchers:
            watcher.refused(context, _names().get(function) or function.__name__)

    def attribute(self, context: Context, tag: int) -> None:
        if tag != stream.VERTEX or not context.mode_bits & INSIDE:
            for watcher in self.watchers:
                watcher.attribute(context, tag)

    def flushing(self, context: Context, recording: Recording) -> None:
        marks = context.own(_Marks)
        if not marks.calls:  # what was recorded before tracing began
            marks.mark(context, Call("", (), program_place(), dict(context.values), ()))
        traced = _resolved(recording, marks) if context.interceptor is None else []
        marks.starts, marks.calls = [0], (marks.running or marks.calls)[-1:]
        if traced:
            for watcher in self.watchers:
                watcher.drawing(context, traced)

    def swapping(self, context: Context) -> None:
        for watcher in self.watchers:
            watcher.swapping(context)

    def closing(self, context: Context) -> None:
        for watcher in self.watchers:
            watcher.closing(context)


@functools.cache
def _names() -> dict[Any, str]:
    pairs = ((getattr(definition_of(public), "__wrapped__", None), name) for name, public in FUNCTIONS.items())
    return dict(reversed(list(pairs)))


def _resolved(recording: Recording, marks: _Marks) -> list[Traced]:
    entries, found = recording.entries, []
    for number, (entry, item) in enumerate(zip(entries.places(stream.ITEM).tolist(), recording.items)):
        commands = list(item()) if callable(item) else [item]
        recording.items[number] = commands.copy  # an item gives its commands only once
        found += [(entry, command) for command in commands]
    if entries.has(stream.BEGIN):
        found += _blocks_by_line(recording, marks)
    if entries.has(stream.GEOMETRY):
        found += _instances_by_line(recording, marks)
    return [Traced(command, marks.at(entry)) for entry, command in sorted(found, key=lambda pair: pair[0])]


def _by_line(entries: list[int], low: int, high: int, marks: _Marks) -> Iterator[tuple[int, int]]:
    """The first and the last of each run of numbers whose entries have one place."""
    for _, group in itertools.groupby(range(low, high), lambda number: marks.at(entries[number]).place):
        numbers = list(group)
        yield numbers[0], numbers[-1]


def _blocks_by_line(recording: Recording, marks: _Marks) -> Iterator[tuple[int, Draw]]:
    blocks, begins = find_blocks(recording.entries), recording.entries.places(stream.BEGIN).tolist()
    ends = dict(recording.entries.runs(stream.BEGIN, blocks.corners.tolist()))
    for entry, draw in _block_draws(recording, True):
        low = bisect.bisect_left(begins, entry)
        for first, last in _by_line(begins, low, ends[low], marks):
            if count := int(blocks.firsts[last] + blocks.counts[last] - blocks.firsts[first]):
                yield begins[first], draw._replace(first=int(blocks.firsts[first]), count=count)


def _instances_by_line(recording: Recording, marks: _Marks) -> Iterator[tuple[int, Draw]]:
    entries, lists = recording.entries, (recording.states, recording.geometries)
    places = entries.places(stream.GEOMETRY).tolist()
    for entry, draw in geometry_draws(entries, *lists, recording.records, recording.cache):
        low = bisect.bisect_left(places, entry)
        for first, last in _by_line(places, low, low + len(draw.records), marks):
            yield places[first], draw._replace(records=draw.records[first - low : last + 1 - low])


_watched: list[tuple[Watcher, Context | None]] = []


def watch(watcher: Watcher, context: Context | None = None) -> None:
    """Trace one context, or else all that there are and will be. While any is traced, all GL calls are slower."""
    _watched.append((watcher, context))
    _hand_out(context)


def unwatch(watcher: Watcher) -> None:
    for pair in [pair for pair in _watched if pair[0] is watcher]:
        _watched.remove(pair)
        _hand_out(pair[1])


def _hand_out(changed: Context | None) -> None:
    def tracer_for(context: Context | None) -> Tracer | None:
        watchers = tuple(watcher for watcher, its in _watched if its is None or its is context)
        return Tracer(watchers) if watchers else None

    Context.tracer = tracer_for(None)
    if changed is not None:
        vars(changed).pop("tracer", None)
    for _, context in _watched:
        if context is not None:
            context.tracer = tracer_for(context)
    compiled.use_python_only(bool(_watched))
