"""Follows a program's calls, gathers its frames, and decides when to look at them."""

import re
import sys
import warnings
import weakref
from collections.abc import Callable

import numpy as np

from ...errors import RendererWarning
from ...gpu.commands import Clear, Draw
from ...opengl.base.enums import GL
from ...opengl.chapters import Context
from ...opengl.context.attached import DRAWN
from ...opengl.context.context import INSIDE
from ...opengl.recording import stream
from ...opengl.textures.objects import TARGETS, bound
from ...state.texture import scalar_of
from ..places import Place, program_place
from ..tracing import Call, Traced, Watcher
from . import blank, blending, calls, depth, lighting, shaders, textures, view
from .drawn import Drawn
from .frame import Cleared, Destination, Frame, Memory
from .hint import Hint
from .matrices import PERSPECTIVES, PROJECTIONS, MatrixLog
from .speaker import Speaker

# Causes come before the signs that they would explain.
_CHECKS = (
    shaders.uniform_unset, shaders.attribute_unset, shaders.empty_draws, depth.depth_not_cleared, depth.no_depth_test,
    depth.depth_range, depth.z_fighting, view.outside_view, view.all_culled, lighting.no_light,
    lighting.color_under_lighting, lighting.no_normals, lighting.normal_length, lighting.saturated,
    lighting.light_misses, lighting.lighting_off, textures.texture_unused, blending.alpha_unused, blending.blend_order,
    blank.blank_window,
)  # fmt: skip
# A later frame may show that these were no mistakes, as when an object flies into view. So they are held back.
_HELD = {
    "outside-view", "all-culled", "uniform-unset", "attribute-unset", "no-light", "texture-unused", "alpha-unused",
    "color-under-lighting", "depth-not-cleared", "not-presented", "invisible", "cleared-too-late",
}  # fmt: skip
_FRAMES_HELD = 15
_LOST_FRAMES = 8
_EVERY = 64  # after the first frames, one in so many is looked at, and any that draws in a new way
_MOST_DRAWS = 20_000  # in a frame

_DRAWS = re.compile(
    r"glBegin|glRect|add_geometry|draw_shape|_draw_run|glut(Solid|Wire)|glEvalMesh|gl(Multi)?Draw(Ar|El|Ra)"
)
_READS = re.compile(r"gl(ReadPixels|Copy(Tex|Pixels)|Accum|BlitFramebuffer)")
_IMAGES = re.compile(r"gl(TexImage|TexStorage|CopyTexImage|uBuild)")
_BLOCK_ENDERS = ("glBegin", "glClear", "glFlush", "glFinish")
_NONE: frozenset[int] = frozenset()


class _Log:
    """What is known of one context."""

    def __init__(self) -> None:
        self.frame, self.memory, self.matrices = Frame(), Memory(), MatrixLog()
        self.frame_count = 0
        self.ways: set[object] = set()  # of drawing, in the frames so far
        self.begin: Call | None = None  # the last glBegin
        self.fresh_tags: set[int] = set()  # the attributes set since the last draw
        self.given: dict[Place, frozenset[int]] = {}  # those that each place has set for its draws
        self.unpresented: Call | None = None  # the last draw in the window, if it was neither shown nor read
        self.has_callback = False  # GLUT's, whose return says that a frame is over
        self.has_presented = False
        self.lost_frames = 0  # how often the window was cleared before that


class Adviser(Watcher):
    """`tell` gets the hints, from a `Speaker` with this `patience`."""

    def __init__(self, tell: Callable[[Hint], None], patience: float | None = None) -> None:
        self._speaker = Speaker(tell, patience)
        self._logs: weakref.WeakKeyDictionary[Context, _Log] = weakref.WeakKeyDictionary()

    def _log(self, context: Context) -> _Log:
        return self._logs.get(context) or self._logs.setdefault(context, _Log())

    def before(self, context: Context, call: Call) -> None:
        log, name = self._log(context), call.name
        log.matrices.before(context, call)
        if calls.ARRAY_DRAWS.match(name):
            self._speaker.give(calls.array_disabled(context, call))
            self._speaker.give(calls.array_type(context, call, log.memory))
        elif calls.UPLOADS.match(name):
            self._speaker.give(calls.row_alignment(context, call))
        elif name == "add_entries":  # from a display list, or from glArrayElement
            for tag in stream.last_values(call.arguments[0]):
                self._note_attribute(context, tag, call.place)
        elif name == "glClear" and log.unpresented and not log.has_presented:
            log.lost_frames += context.values[DRAWN] is None and bool(call.arguments[0] & GL.COLOR_BUFFER_BIT)
            if log.lost_frames == _LOST_FRAMES:
                self._check_loop(context, log)
        elif name == "glGetUniformLocation":
            text = call.arguments[1]
            log.memory.uniform_names.add(text.decode(errors="replace") if isinstance(text, bytes) else str(text))
        elif _READS.match(name) or (name in ("glFlush", "glFinish") and "front" in context.color_buffers()):
            self._note_presenting(log)
            log.memory.showings.append(call.number)
            log.frame.copies_depth |= name in ("glBlitFramebuffer", "glCopyPixels")

    def after(self, context: Context, call: Call) -> None:
        log, name = self._log(context), call.name
        if context.compiler is not None:
            return
        if _DRAWS.match(name):
            self._note_draw(context, log, call)
        elif name == "glBufferData":
            calls.note_buffer(context, call, log.memory)
        elif name in PERSPECTIVES and context.values[GL.MATRIX_MODE] == GL.MODELVIEW:
            log.memory.modelview_lens = call
        elif name in PROJECTIONS:
            log.memory.projections = {context.values[GL.PROJECTION_MATRIX]: call.place} | dict(
                list(log.memory.projections.items())[:7]
            )
        elif _IMAGES.match(name) and call.arguments[0] in TARGETS:
            log.memory.uploads[bound(context, call.arguments[0])] = call.place

    def _note_draw(self, context: Context, log: _Log, call: Call) -> None:
        log.matrices.note_use(call)
        if call.name == "glBegin":
            log.begin = call
        if log.fresh_tags:
            log.given[call.place] = log.given.get(call.place, _NONE) | log.fresh_tags
            log.fresh_tags = set()
        if context.interceptor is None:
            self._speaker.give(textures.note_textures(context, call.place, log.memory))
            if context.values[DRAWN] is None and context.on_flush is not None:
                log.unpresented = call

    def attribute(self, context: Context, tag: int) -> None:
        if context.compiler is not None:
            return
        if tag == stream.VERTEX:
            self._speaker.give([calls.missing_begin(program_place())])
        else:
            self._note_attribute(context, tag, None)

    def _note_attribute(self, context: Context, tag: int, place: Place | None) -> None:
        log = self._log(context)
        if context.mode_bits & INSIDE and log.begin is not None:
            place = log.begin.place
            log.memory.lone_tags.discard(tag)
            if tag not in (given := log.given.get(place, _NONE)):
                log.given[place] = given | {tag}
        else:
            log.fresh_tags.add(tag)
            log.memory.lone_tags.add(tag)
        log.memory.set_at[tag] = place or program_place()

    def refused(self, context: Context, name: str) -> None:
        if name in _BLOCK_ENDERS:
            self._check_end(context, f"at the next {name}")

    def _check_end(self, context: Context, when: str) -> bool:
        log = self._log(context)
        if is_open := bool(context.mode_bits & INSIDE):
            self._speaker.give([calls.missing_end(log.begin, when)] if log.begin else [])
        return is_open

    def drawing(self, context: Context, commands: list[Traced]) -> None:
        if not context.has_buffers:
            return
        log, destination, draws = self._log(context), _destination(context), []
        for command, call in commands:
            if isinstance(command, Draw):
                draws.append(Drawn(command, call, log.given.get(call.place, _NONE)))
        self._speaker.give(log.matrices.confirmed(draws))
        each_draw = iter(draws)
        for command, call in commands:
            if isinstance(command, Clear):
                if len(log.frame.draws) > _MOST_DRAWS or _starts_again(log.frame, destination, command, call):
                    self.end_frame(context)
                log.frame.add_clear(Cleared(destination, command, call))
            elif isinstance(command, Draw):
                log.frame.add_draw(destination, next(each_draw))
        if len(log.frame.draws) > _MOST_DRAWS:
            log.frame = Frame()  # too large to judge

    def swapping(self, context: Context) -> None:
        """In Qt, Tk, wx and EGL, the contexts that draw on a window are not the one that owns its buffers."""
        for each, log in list(self._logs.items()):
            if each.has_buffers and context.has_buffers and each.target is context.target:
                self._note_presenting(log)
                if not self._check_end(each, "when the buffers are swapped"):
                    self.end_frame(each)

    def closing(self, context: Context) -> None:
        if context in self._logs:
            self.finish(context, has_failed=isinstance(sys.exc_info()[1], Exception))
            del self._logs[context]

    def displayed(self, context: Context) -> None:
        """A callback that was to draw a whole frame has returned."""
        log = self._log(context)
        log.has_callback = True
        if self._check_end(context, "when the display callback returns"):
            return
        if log.unpresented is not None:
            hint = _not_presented(context, log.unpresented, "the display callback returns", True)
            self._speaker.hold(log, [hint], log.frame_count)
        if "front" in context.color_buffers() or not log.has_presented:
            context.flush()
            self.end_frame(context)

    def finish(self, context: Context | None = None, has_failed: bool = False) -> None:
        """No more frames will come, from this context or from any."""
        for each in list(self._logs) if context is None else [context]:
            log = self._log(each)
            if not has_failed and not self._check_end(each, "at the end"):
                # After a swap, what is left is part of a frame.
                if each.has_buffers and not (log.frame_count and each.on_flush and each.visual.double):
                    each.flush()
                    self.end_frame(each, is_last=True)
                self._check_loop(each, log)
            self._speaker.release(log)

    def _check_loop(self, context: Context, log: _Log) -> None:
        if log.unpresented is not None and not (log.has_presented or log.has_callback):
            hint = _not_presented(context, log.unpresented, "the program goes on", False)
            self._speaker.hold(log, [hint], log.frame_count)

    def _note_presenting(self, log: _Log) -> None:
        log.unpresented, log.has_presented = None, True
        self._speaker.withdraw(log, lambda key: key[0] == "not-presented")

    def end_frame(self, context: Context, is_last: bool = False) -> None:
        """The context must have been flushed."""
        log = self._log(context)
        frame, memory = log.frame, log.memory
        if not frame.draws:
            return
        log.frame, log.frame_count = Frame(), log.frame_count + 1
        count, known = log.frame_count, len(log.ways)
        log.ways.update(map(_way_of, frame.draws))
        if count <= 4 or count in (8, 16, 32) or not count % _EVERY or len(log.ways) > known or is_last:
            memory.has_next_frame = context.on_flush is not None
            memory.is_sorted = context.look.transparency in ("exact", "weighted")
            self._examine(log, frame)
        memory.previous = frame
        self._speaker.release(log, count - _FRAMES_HELD)
        self._speaker.wait()

    def _examine(self, log: _Log, frame: Frame) -> None:
        found: list[Hint] = []
        log.memory.names = self._speaker.names_told()
        for check in _CHECKS:
            try:
                with np.errstate(all="ignore"):
                    hints = list(check(frame, log.memory))
            except Exception as error:  # the program must go on
                message = f"hints: the check {check.__name__} was left out: {type(error).__name__}: {error}"
                warnings.warn(message, RendererWarning, stacklevel=1)
                continue
            found += hints
            log.memory.names |= {hint.name for hint in hints}
        again = {(hint.name, hint.place) for hint in found}
        self._speaker.withdraw(log, lambda key: key not in again and key[0] != "not-presented")
        self._speaker.give(hint for hint in found if hint.name not in _HELD)
        self._speaker.hold(log, (hint for hint in found if hint.name in _HELD), log.frame_count)


def _destination(context: Context) -> Destination:
    if (attached := context.values[DRAWN]) is None:
        return Destination(True, context.size, None, "window" if context.visual.depth else None, True)
    is_plain = [(at, scalar_of(each.format)) for at, each in attached.colors] == [(0, "float")]
    size = max(attached.size[0], 1), max(attached.size[1], 1)
    return Destination(False, size, attached.colors, attached.depths if attached.depth else None, is_plain)


def _starts_again(frame: Frame, destination: Destination, clear: Clear, call: Call) -> bool:
    """For programs that never swap: the line that cleared the window before clears it again."""
    if not (destination.is_window and clear.color and clear.scissor is None and frame.draws):
        return False
    return any(each.call.place == call.place and each.destination.is_window for each in frame.clears)


def _way_of(drawn: Drawn) -> object:
    state = drawn.state
    lights = state.lighting and (len(state.lighting.lights), state.lighting.color_material)
    blend = state.blend and state.blend[:2]
    return drawn.place, lights, state.depth, blend, len(state.units), state.polygons[:2], state.normalize


def _not_presented(context: Context, call: Call, when: str, is_glut: bool) -> Hint:
    if "front" in context.color_buffers():
        cure = "Call glFlush() after the last draw."
        text = f"{when} with this drawing not flushed, and in a single-buffered window it may never show. {cure}"
    else:
        swap = "glutSwapBuffers()" if is_glut else "pygame.display.flip(), glfw.swap_buffers(window) or the like"
        text = (
            f"{when} with this drawing still in the back buffer, which glFlush does not show. Call {swap} after the "
            "last draw."
        )
    return Hint("not-presented", call.place, text)
