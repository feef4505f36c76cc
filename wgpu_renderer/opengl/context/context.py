"""A GL context: recorded state, the buffers that it draws on, and which context each thread is using."""

import warnings
import weakref
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from ...errors import InputError, RendererWarning
from ...gpu.commands import Clear, Command, Draw
from ...limits import check_picture_size
from ...state.draw_state import DrawState
from ...state.fragment import NO_DEPTH
from ...state.look import Look
from ...state.texture import Drawable
from ..base.enums import GL
from ..base.errors import Fault, GLError, NoContext, checking
from ..recording.effects import name_bit
from ..recording.gathering import Gatherer, is_translucent
from ..recording.recorder import Recorder
from ..recording.resolving import Recording, resolve
from ..recording.smoothing import Smoother
from .attached import DRAWN, Attached
from .current import current as current

if TYPE_CHECKING:
    from ...frame import Frame
    from ...gpu.target import Target

Store = TypeVar("Store")

# Bits of `Context.mode_bits`. While it is 0, a call needs no second look.
INSIDE, COMPILING = 1, 2


class Stores(Protocol):
    def __call__(self, kind: type[Store], /) -> Store: ...


class Compiler(Protocol):
    """The display list that is being made."""

    name: int
    executes: bool

    def add(self, context: "Context", function: Callable[..., None], arguments: tuple[Any, ...]) -> None: ...

    def add_copying(self, context: "Context", name: str, function: Callable[..., None], values: list[Any]) -> None: ...

    def paused(self, context: "Context") -> AbstractContextManager[None]: ...

    def take_stream(self, context: "Context") -> None: ...

    @property
    def operations(self) -> list[Any]: ...


class Tracer(Protocol):
    """Sees each call and each recording. explain/tracing.py has the one that there is."""

    def call(self, context: "Context", function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any: ...

    def refused(self, context: "Context", function: Callable[..., Any]) -> None: ...

    def attribute(self, context: "Context", tag: int) -> None: ...

    def flushing(self, context: "Context", recording: Recording) -> None: ...

    def swapping(self, context: "Context") -> None: ...

    def closing(self, context: "Context") -> None: ...


class _Instances(dict[type, Any]):
    def __missing__(self, kind: type) -> Any:
        return self.setdefault(kind, kind())


class _Sharers(weakref.WeakSet["Context"]):
    pass


class Nesting:
    """The display lists that are running, outermost first, and how many calls they have made."""

    def __init__(self) -> None:
        self.running: list[int] = []
        self.calls = 0


class Visual(NamedTuple):
    """Which buffers a context has, and which OpenGL the program asked for."""

    double: bool = True
    alpha: bool = True
    depth: bool = True
    stencil: bool = True
    accum: bool = True
    samples: int = 1
    version: tuple[int, int] = (1, 0)  # from 3.0 on, GL_VERSION is 3.3; otherwise it is 2.1
    core: bool = False  # only queries show it: fixed function works in every context


class Context(Recorder):
    """Hosts make one for each window. `size` None gives one that keeps state and cannot draw.

    The chapters declare its state, so take this class from `opengl.chapters` to make one.
    """

    tracer: Tracer | None = None

    def __init__(
        self,
        size: tuple[int, int] | None,
        visual: Visual | None = None,
        look: Look | None = None,
        share: "Context | None" = None,
    ) -> None:
        super().__init__()
        self.look = look = checked_for_programs(look or Look())
        visual = visual or Visual()
        self.visual = visual._replace(samples=look.samples or visual.samples)
        self._smoother = Smoother() if self.visual.samples > visual.samples else None
        self.asked_for_samples = visual.samples > 1 and self.visual.samples > 1
        self.nesting = Nesting()
        self.effect_bytes = 0  # about how much the remembered effects keep alive
        self.compiler: Compiler | None = None
        self.on_flush: Callable[[], None] | None = None  # called by glFlush and glFinish
        self.interceptor: Callable[[list[Command]], None] | None = None  # takes the draws in selection and feedback
        self.size = (0, 0)
        self._target: Target | None = None
        self._gatherer = Gatherer()
        self.own: Stores = _Instances().__getitem__  # gives this context's one instance of a chapter's class
        self.shared: Stores = share.shared if share else _Instances().__getitem__  # the same, among sharing contexts
        self.shared(_Sharers).add(self)
        self.set_all((GL.DRAW_BUFFER, GL.READ_BUFFER), (GL.BACK if visual.double else GL.FRONT,) * 2)
        if size is not None:
            self.resize(*size)
            self.set_all((GL.VIEWPORT, GL.SCISSOR_BOX), ((0, 0, *size),) * 2)

    def look_up(self, kind: type, name: int) -> Any:
        """A shared object, from `kind.by_name`. A command that only reads it this way can be remembered."""
        return self.shared(kind).by_name.get(name)

    def forget_names(self, names: Iterable[int]) -> None:
        """Say that these names no longer have the objects that `look_up` gave."""
        bits = sum({name_bit(name) for name in names})
        for context in self.shared(_Sharers):
            context.forget_effects(bits)
            context.forget_states()

    @property
    def is_shared(self) -> bool:
        return len(self.shared(_Sharers)) > 1

    def run(self, function: Callable[..., None], *arguments: Any) -> None:
        """Call `function(context, *arguments)` now, or put it in the open display list. It must own its arguments."""
        if self.compiler is not None:
            self.compiler.add(self, function, arguments)
        elif self.tracer:
            self.tracer.call(self, function, arguments)
        else:
            function(self, *arguments)

    def report(self, fault: Fault | None, operation: Any, arguments: tuple[Any, ...] = ()) -> None:
        """Keep the first error. As in PyOpenGL, raise it unless checking is off or this is before glEnd."""
        fault = self.fault = self.fault or fault
        if fault is not None and not self.mode_bits & INSIDE and checking():
            self.fault = None
            raise GLError(fault.code, None, arguments, operation, arguments, cause=fault.cause) from None

    def make_current(self) -> None:
        current.choose(self)

    def release(self) -> None:
        """If this is the thread's context, leave the thread without one."""
        if current.chosen() is self:
            current.choose(None)

    @property
    def has_buffers(self) -> bool:
        return self._target is not None

    @property
    def target(self) -> "Target":
        if self._target is None:
            raise NoContext("this thread has no GL context: open a window, or use `with wgpu_renderer.offscreen(w, h)`")
        return self._target

    def resize(self, width: int, height: int) -> None:
        """New, cleared buffers, if the size differs. The viewport is the program's to change."""
        from ...gpu.target import Target

        size = max(width, 1), max(height, 1)  # a minimised window has no pixels
        check_picture_size(*size)
        if size != self.size:
            if self._target is not None:
                self.flush()
            self._target, self.size = Target(*size, self.visual.samples, shades_samples=False), size
            self.touch("uniforms")  # a shader is told the height
            if not self.visual.alpha:
                for buffer in ("front", "back") if self.visual.double else ("front",):
                    self._target.execute([Clear((0.0, 0.0, 0.0, 1.0))], buffer)

    def color_buffers(self, name: int = GL.DRAW_BUFFER) -> tuple[str, ...]:
        """The target's buffers that GL_DRAW_BUFFER or GL_READ_BUFFER stands for."""
        chosen = self.values[name]
        if chosen in (GL.BACK, GL.BACK_LEFT):
            return ("back",)
        both = chosen in (GL.FRONT_AND_BACK, GL.LEFT) and self.visual.double and name == GL.DRAW_BUFFER
        return ("front", "back") if both else ("front",)

    def buffers_of(self, binding: Any) -> Attached | Visual:
        """Says which buffers DRAWN or READ has. An incomplete framebuffer is a fault."""
        attached: Attached | None = self.values[binding]
        return attached.checked() if attached else self.visual

    def size_of(self, binding: Any) -> tuple[int, int]:
        attached: Attached | None = self.values[binding]
        return attached.size if attached else self.size

    def window_drawable(self, name: str) -> Drawable:
        """For "front", "back" or "depth"."""
        return self.target.drawable(name, 15 if self.visual.alpha else 7)

    def flush(self, whole: bool = True) -> None:
        """Hand what was recorded to the GPU. Unless `whole`, gathered translucent draws may wait for more."""
        if self.mode_bits & INSIDE:
            return
        if self.compiler is not None and self.set_aside is not None:
            with self.compiler.paused(self):
                return self.flush(whole)
        recording = self.take_recording(not whole) if self.stream else None
        if recording and self.tracer:
            self.tracer.flushing(self, recording)
        commands = resolve(recording, self.interceptor is not None) if recording else []
        if self.interceptor is not None:
            self.interceptor(commands)
            return
        attached, srgb = self.values[DRAWN], self.values[GL.FRAMEBUFFER_SRGB]
        if self._smoother is not None and not attached:
            commands = self._smoother.chosen(commands)
        if self.look.transparency in ("exact", "weighted"):
            if attached.is_like_a_window(srgb) if attached else not srgb:
                commands = self._gatherer.reorder(commands, self.look.transparency, whole)
            elif any(map(is_translucent, commands)):
                message = "only a single buffer of plain 8-bit colours can have it, so this program's order is kept"
                warnings.warn(f"{self.look.transparency} transparency: {message}", RendererWarning, stacklevel=2)
        if not commands:
            return
        if attached or (srgb and self._target is not None):
            self._draw_on_drawables(commands, attached, srgb)
            return
        if self._target is None:
            warnings.warn("GL drawing with no window or offscreen context is lost", RendererWarning, stacklevel=2)
            return
        *others, last = self.color_buffers()
        for buffer in others:
            self._target.execute(map(_color_only, commands), buffer)
        self._target.execute(commands, last)

    def _draw_on_drawables(self, commands: list[Command], attached: Attached | None, srgb: bool) -> None:
        from ...gpu.framebuffers import Framebuffer

        if attached is None:
            colors = [(0, self.window_drawable(name)) for name in self.color_buffers()]
            Framebuffer(colors, self.window_drawable("depth"), srgb).execute(commands)
        elif attached.colors or attached.depths:
            Framebuffer(attached.colors, attached.depths, srgb).execute(commands)

    def waiting_states(self) -> list[DrawState]:
        """The states of the draws that the GPU has not been given yet."""
        return self._states + [draw.state for draw in self._gatherer.held]

    def swap(self) -> None:
        """Afterwards, the buffer "front" holds the picture to show."""
        self.flush()
        if self.tracer:
            self.tracer.swapping(self)
        if self.visual.double:
            self.target.copy("back", "front")

    def capture(self, buffer: str | None = None) -> "Frame":
        """The picture so far, from "front" or "back": by default, the one being drawn on."""
        from ...frame import Frame

        self.flush()
        color = self.target.read_color(buffer=buffer or self.color_buffers()[-1], top_first=True)
        return Frame(color, self.target.read_depth(top_first=True))

    def close(self) -> None:
        """Free the buffers and every object."""
        if self.tracer:
            self.tracer.closing(self)
        self.release()
        if self._target is not None:
            self._target.close()
        self._target, self._gatherer = None, Gatherer()
        self.own, self.shared = _Instances().__getitem__, _Instances().__getitem__
        self.compiler, self.interceptor = None, None
        Recorder.__init__(self)


def checked_for_programs(look: Look) -> Look:
    """Refuses what needs a whole scene."""
    if look.checked().transparency in ("sorted", "bsp"):
        raise InputError(f"transparency: {look.transparency!r} needs a scene; a GL program can have exact or weighted")
    if look.visibility is not None:
        raise InputError("visibility needs a scene; a GL program hides surfaces in its own way")
    return look


def _color_only(command: Command) -> Command:
    """For the first of two colour buffers, which share one depth and stencil buffer."""
    if isinstance(command, Draw):
        state = command.state
        depth = state.depth._replace(write=False) if state.depth != NO_DEPTH else NO_DEPTH
        stencil = state.stencil and state.stencil._replace(write_mask=0)
        return command._replace(state=state._replace(depth=depth, stencil=stencil, counter=None))
    return command._replace(depth=None, stencil=None) if isinstance(command, Clear) else command
