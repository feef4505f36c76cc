"""A pixel's history in a picture that GL calls drew."""

import copy
import dataclasses
import weakref
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from ...errors import InputError
from ...gpu.commands import Clear, Command, Draw
from ...limits import MAX_LIGHTS
from ...opengl.base.enums import GL
from ...opengl.chapters import Context
from ...opengl.context.attached import DRAWN
from ...opengl.recording.gathering import Gatherer
from ...state.look import Look
from ...state.texture import Image
from ..tracing import Call, Traced, Watcher, unwatch, watch
from .result import History
from .telling import Cleared, Drawn, checked_pixel, tell

if TYPE_CHECKING:
    from ...gpu.probing.replay import Step
    from ...gpu.target import Target

_MOST_COMMANDS = 50_000  # after so many with no swap and no clear, what they left stands in for them
# The commands that set pixels without a draw, and where they take them from.
_COPIERS = {"glAccum": "the accumulation buffer", "glBlitFramebuffer": "a framebuffer"}


class _Contents(NamedTuple):
    """Whole buffers, or None for those that are left as they are."""

    source: str | None
    by: str
    color: Any
    depth: Any
    stencil: Any


class _Flush(NamedTuple):
    commands: list[Traced]
    buffers: tuple[str, ...]


@dataclasses.dataclass
class Drawing:
    """All that has gone into one frame of one window."""

    size: tuple[int, int]
    samples: int
    look: Look
    buffer: str
    entries: list[_Flush | _Contents | None] = dataclasses.field(
        default_factory=list
    )  # None: nothing waits to be sorted
    notes: list[str] = dataclasses.field(default_factory=list)
    count: int = 0
    is_swapped: bool = False

    def stored(self, context: Context, x: int, y: int, buffer: str) -> Any:
        """A pixel's four bytes, as the real buffer has them now."""
        is_inside = 0 <= x < self.size[0] and 0 <= y < self.size[1]
        return context.target.read_color((x, self.size[1] - 1 - y, 1, 1), buffer)[0, 0] if is_inside else None

    def history(self, x: int, y: int, stored: Any) -> History:
        from ...gpu.probing.replay import Replay

        pixel = x, y = checked_pixel(x, y, self.size)
        replay = Replay((x, self.size[1] - 1 - y), self.samples, 24, shades_samples=False)
        return tell(replay, self._events(replay.pixel), pixel, stored, list(self.notes))

    def _events(self, pixel: tuple[int, int]) -> Iterator[Drawn | Cleared]:
        gatherer = Gatherer()
        calls: dict[int, Traced] = {}  # by the identity of a clear, or of a draw's records, which gathering keeps
        for entry in [*self.entries, None]:
            commands: list[Command] = []
            for traced in entry.commands if isinstance(entry, _Flush) else ():
                command: Any = traced.command
                is_shown = isinstance(entry, _Flush) and self.buffer in entry.buffers
                if isinstance(command, Draw):
                    state = command.state if is_shown else command.state._replace(color_mask=0)
                    command = command._replace(state=state, records=command.records.view())
                else:
                    command = command._replace(color_mask=command.color_mask * is_shown)
                calls[id(getattr(command, "records", command))] = Traced(command, traced.call)
                commands.append(command)
            if self.look.transparency in ("exact", "weighted"):
                commands = gatherer.reorder(commands, self.look.transparency, whole=not isinstance(entry, _Flush))
            for command in commands:
                given = calls[id(getattr(command, "records", command))]
                yield _drawn(command, given) if isinstance(command, Draw) else Cleared(command, str(given.place))
            if isinstance(entry, _Contents):
                color, depth, stencil = (each if each is None else each[pixel[::-1]] for each in entry[2:])
                color = color if color is None else tuple((color / 255).tolist())
                clear = Clear(
                    color, depth if depth is None else float(depth), stencil if stencil is None else int(stencil)
                )
                yield Cleared(clear, entry.source, entry.by)


def _drawn(draw: Draw, given: Traced) -> Drawn:
    assert isinstance(given.command, Draw)
    is_ours = given.command.state.color_mask != draw.state.color_mask  # depths that gathering draws apart

    def origin(step: "Step") -> dict[str, Any] | None:
        lists = {"lists": list(given.call.lists)} if given.call.lists else {}
        return None if is_ours else {"source": str(given.place), **lists}

    enabled = [number for number in range(MAX_LIGHTS) if given.call.values.get(GL.LIGHT0 + number)]
    lights = draw.state.lighting.lights if draw.state.lighting else ()
    return Drawn(draw, origin, enabled if len(enabled) == len(lights) else ())


class Log(Watcher):
    """Keeps the commands of each window's latest frame. Without `swaps`, clearing the colours begins a frame."""

    def __init__(self, swaps: bool = True) -> None:
        self._swaps = swaps
        self._current: weakref.WeakKeyDictionary[Target, Drawing] = weakref.WeakKeyDictionary()
        self._shown: weakref.WeakKeyDictionary[Target, Drawing] = weakref.WeakKeyDictionary()
        self._uses_depth = self._uses_stencil = False

    def shown(self, context: Context) -> Drawing:
        """The frame that the front buffer holds."""
        return self._shown.get(context.target) or self._begin(context, "front", Clear())

    def current(self, context: Context) -> Drawing:
        return self._current.get(context.target) or self._begin(context, context.color_buffers()[-1], Clear())

    def drawing(self, context: Context, commands: list[Traced]) -> None:
        if context.values[DRAWN] or not context.has_buffers:
            return
        if context._smoother is not None:
            smoothed = copy.copy(context._smoother).chosen([traced.command for traced in commands])
            commands = [Traced(command, traced.call) for command, traced in zip(smoothed, commands)]
        drawing = self._open(context, commands)
        if not context._gatherer.held:
            drawing.entries.append(None)
        drawing.entries.append(_Flush(commands, context.color_buffers()))
        drawing.count += len(commands)
        if context.values[GL.FRAMEBUFFER_SRGB]:
            drawing.notes.append("GL_FRAMEBUFFER_SRGB is on, and its conversion of colours is not replayed.")
        for command, _ in commands:
            source: Any = command.state if isinstance(command, Draw) else command
            self._uses_stencil |= bool(source.stencil)
            self._uses_depth |= source.depth.write if isinstance(command, Draw) else source.depth is not None
            for user in _image_users(command) if isinstance(command, Draw) else ():
                if user.image is not None:
                    user.image.before_update = self._keep_texels

    def _open(self, context: Context, commands: list[Traced]) -> Drawing:
        """The frame that these commands belong to."""
        target, buffer = context.target, context.color_buffers()[-1]
        drawing, cleared = self._current.get(target), _cleared_first(commands, context.size)
        is_over = drawing is None or drawing.is_swapped or drawing.count > _MOST_COMMANDS
        if drawing is None or is_over or (cleared.color is not None and (buffer == "front" or not self._swaps)):
            drawing = self._current[target] = self._begin(context, buffer, cleared)
        if buffer == "front" and drawing.buffer == "front":
            self._shown[target] = drawing
        return drawing

    def _begin(self, context: Context, buffer: str, cleared: Clear) -> Drawing:
        target = context.target
        color = target.read_color(buffer=buffer) if cleared.color is None else None
        depth = target.read_depth() if cleared.depth is None and self._uses_depth else None
        stencil = target.read_stencil() if cleared.stencil is None and self._uses_stencil else None
        drawing = Drawing(context.size, target.samples, context.look, buffer)
        if not context.visual.alpha:
            drawing.entries.append(
                _Contents(None, "", np.broadcast_to((0, 0, 0, 255), (*context.size[::-1], 4)), None, None)
            )
        if any(each is not None for each in (color, depth, stencil)):
            drawing.entries.append(_Contents("earlier", "not cleared", color, depth, stencil))
        return drawing

    def swapping(self, context: Context) -> None:
        if context.has_buffers and context.visual.double and (drawing := self._current.get(context.target)):
            drawing.is_swapped = True
            if drawing.buffer == "back":
                self._shown[context.target] = drawing

    def after(self, context: Context, call: Call) -> None:
        if call.name not in _COPIERS or context.values[DRAWN] or not context.has_buffers:
            return
        if call.name == "glAccum" and call.arguments[0] != GL.RETURN:
            return
        context.flush()
        drawing, target = self._open(context, []), context.target
        mask = call.arguments[8] if call.name == "glBlitFramebuffer" else GL.COLOR_BUFFER_BIT
        self._uses_depth |= bool(mask & GL.DEPTH_BUFFER_BIT)
        color = target.read_color(buffer=drawing.buffer) if mask & GL.COLOR_BUFFER_BIT else None
        depth = target.read_depth() if mask & GL.DEPTH_BUFFER_BIT else None
        stencil = target.read_stencil() if mask & GL.STENCIL_BUFFER_BIT else None
        drawing.entries.append(_Contents(str(call.place), call.name, color, depth, stencil))
        drawing.count += _MOST_COMMANDS // 16
        origin = _COPIERS[call.name]
        drawing.notes.append(f"{call.name} at {call.place} copies from {origin}, whose fragments are not shown.")

    def _keep_texels(self, image: Image) -> None:
        """The program is about to change an image, so the draws that were made so far get a copy."""
        image.before_update = None
        old = Image([level.copy() for level in image.levels], image.dimension, image.format)
        old.drawn = image.drawn
        for drawing in [*self._current.values(), *self._shown.values()]:
            for commands in (entry.commands for entry in drawing.entries if isinstance(entry, _Flush)):
                for place, (command, call) in enumerate(commands):
                    if isinstance(command, Draw) and any(user.image is image for user in _image_users(command)):
                        commands[place] = Traced(_with_image(command, image, old), call)


def _image_users(draw: Draw) -> tuple[Any, ...]:
    return *draw.state.units, *draw.state.sampled


def _with_image(draw: Draw, before: Image, after: Image) -> Draw:
    users = tuple(user._replace(image=after) if user.image is before else user for user in _image_users(draw))
    count = len(draw.state.units)
    return draw._replace(state=draw.state._replace(units=users[:count], sampled=users[count:]))


class ContextLog(Log):
    """Watches one offscreen context until it is closed."""

    def __init__(self, context: Context) -> None:
        super().__init__(swaps=False)
        self._context = context
        watch(self, context)

    @staticmethod
    def of(context: Context) -> "ContextLog":
        for watcher in getattr(context.tracer, "watchers", ()):
            if isinstance(watcher, ContextLog):
                return watcher
        raise InputError("this context keeps no history: make it with offscreen(width, height, history=True)")

    def history(self, x: int, y: int) -> History:
        context = self._context
        x, y = checked_pixel(x, y, context.size)
        context.flush()
        drawing = self.current(context)
        return drawing.history(x, y, drawing.stored(context, x, y, drawing.buffer))

    def closing(self, context: Context) -> None:
        unwatch(self)


def _cleared_first(commands: list[Traced], size: tuple[int, int]) -> Clear:
    """The buffers that are cleared whole before anything is drawn."""
    cleared = Clear()
    for command, _ in commands:
        if not isinstance(command, Clear):
            break
        left, bottom, width, height = command.scissor or (0, 0, *size)
        if max(left, bottom) <= 0 and left + width >= size[0] and bottom + height >= size[1]:
            color = command.color if command.color_mask & 7 == 7 else None
            new = color, command.depth, command.stencil if command.stencil_mask == 255 else None
            cleared = Clear(*cast(Any, (old if value is None else value for old, value in zip(cleared, new))))
    return cleared
