"""PyOpenGL 4's `OpenGL.Tk.GLFrame`, and what goes with it."""

import dataclasses
import time
import tkinter
from typing import Any

from ...opengl.chapters import Visual
from ..calls import gl
from ..clock import FRAME_SECONDS
from .host import FramePane

PROFILES = ("core", "compatibility", "legacy")


class TkContextError(RuntimeError):
    """The widget cannot have a context."""


@dataclasses.dataclass
class ContextAttributes:
    profile: str = "core"
    version: tuple[int, int] | None = (3, 3)
    doubleBuffer: bool = True
    redSize: int = 8
    greenSize: int = 8
    blueSize: int = 8
    alphaSize: int = 0
    depthSize: int = 24
    stencilSize: int = 0
    samples: int = 0
    stereo: bool = False
    debug: bool = False
    forwardCompatible: bool | None = None
    share: Any = None
    swapInterval: int | None = None

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise ValueError(f"profile: {self.profile!r} is not one of {', '.join(PROFILES)}")
        self.version = (self.version[0], self.version[1]) if self.version and self.profile != "legacy" else None
        if self.forwardCompatible is None:
            self.forwardCompatible = self.profile == "core"

    def profileApplies(self) -> bool:
        return (self.version or (1, 0)) >= (3, 2)

    def forwardCompatibleApplies(self) -> bool:
        return bool(self.forwardCompatible) and (self.version or (1, 0)) >= (3, 0)

    def describe(self) -> str:
        return repr(self)


KEYWORDS = ContextAttributes.KEYWORDS = tuple(ContextAttributes.__annotations__)  # type: ignore[attr-defined]


class _Context:
    def __init__(self, widget: Any, attributes: ContextAttributes | None = None) -> None:
        asked = self.attributes = attributes or ContextAttributes()
        if asked.stereo:
            raise TkContextError("stereo contexts are not supported")
        visual = Visual(
            double=bool(asked.doubleBuffer),
            alpha=asked.alphaSize > 0,
            depth=asked.depthSize > 0 or asked.stencilSize > 0,
            stencil=asked.stencilSize > 0,
            samples=4 if asked.samples > 1 else 1,
            version=asked.version or (1, 0),
            core=asked.profile == "core" and asked.profileApplies(),
        )
        self._pane = FramePane(widget, visual, getattr(asked.share, "handle", asked.share))
        self.handle: Any = self._pane.user

    def makeCurrent(self) -> bool:
        self._pane.make_current()
        return self._pane.is_open

    def releaseCurrent(self) -> None:
        self._pane.user.release()

    def swapBuffers(self) -> None:
        self._pane.swap()

    def setSwapInterval(self, interval: int) -> bool:
        self._pane.period = abs(interval) * FRAME_SECONDS
        return True

    def destroy(self) -> None:
        self._pane.close()
        self.handle = None

    def describe(self) -> str:
        return f"a wgpu-renderer context with {self.attributes.describe()}"


def createContext(widget: Any, attributes: ContextAttributes | None = None) -> Any:
    return _Context(widget, attributes)


def windowingSystem(widget: Any) -> str:
    return str(widget.tk.call("tk", "windowingsystem"))


class GLFrame(tkinter.Frame):
    """A subclass gives `initgl` and `redraw`, and perhaps `reshape`."""

    animate = 0  # milliseconds between the frames of `startAnimation`
    context: Any = None
    contextError: BaseException | None = None

    def __init__(
        self, master: Any = None, attributes: ContextAttributes | None = None, cnf: Any = None, **options: Any
    ) -> None:
        asked = {name: options.pop(name) for name in KEYWORDS if name in options}
        if asked and attributes is not None:
            raise TypeError(f"attributes cannot be given together with {', '.join(asked)}")
        self.attributes = attributes or ContextAttributes(**asked)
        options.setdefault("background", "")
        tkinter.Frame.__init__(self, master, cnf or {}, **options)
        self._hosted_next_frame: str | None = None
        self._hosted_is_prepared = False
        self.bind("<Map>", self._hosted_on_map)
        self.bind("<Expose>", lambda event: self._hosted_prepare_and_render())
        self.bind("<Configure>", self._hosted_on_configure)
        self.bind("<Destroy>", lambda event: self.destroyContext() if event.widget is self else None)

    def initgl(self) -> None:
        """Called once, with the new context current."""

    def redraw(self) -> None:
        """Called for each frame."""

    def reshape(self, width: int, height: int) -> None:
        gl.Viewport(0, 0, width, height)

    def createContext(self) -> Any:
        if self.context is None:
            self.update_idletasks()
            self.context, self.contextError = _Context(self, self.attributes), None
            if self.attributes.swapInterval is not None:
                self.setSwapInterval(self.attributes.swapInterval)
        return self.context

    def destroyContext(self) -> None:
        self.stopAnimation()
        if self.context is not None:
            self.context.destroy()
        self.context, self._hosted_is_prepared = None, False

    def waitForMap(self, timeout: float = 5.0) -> Any:
        start = time.monotonic()
        while not self.makeCurrent():
            if time.monotonic() - start > timeout:
                raise TkContextError(f"the widget was not mapped in {timeout:g} seconds, so it has no context")
            self.update()
            time.sleep(0.002)
        return self.context

    def makeCurrent(self) -> bool:
        if self.contextError is not None:
            raise self.contextError
        return self.context is not None and self.context.makeCurrent()

    def swapBuffers(self) -> None:
        if self.context is not None:
            self.context.swapBuffers()

    def setSwapInterval(self, interval: int) -> bool:
        return self.context is not None and self.context.setSwapInterval(interval)

    def render(self) -> bool:
        if ready := self.makeCurrent():
            self._hosted_draw()
            self.swapBuffers()
        return ready

    def _hosted_draw(self) -> None:
        self.redraw()

    def startAnimation(self, interval: int | None = None) -> None:
        self.stopAnimation()
        self.animate = self.animate if interval is None else int(interval)
        if self.animate > 0:
            self._hosted_next_frame = self.after(self.animate, self._hosted_animate)

    def stopAnimation(self) -> None:
        if self._hosted_next_frame is not None:
            self.after_cancel(self._hosted_next_frame)
        self._hosted_next_frame = None

    def _hosted_animate(self) -> None:
        self._hosted_next_frame = None
        self.render()
        if self.context is not None or self.winfo_exists():
            self.startAnimation()

    def _hosted_on_map(self, event: Any) -> None:
        if self.context is None:
            try:
                self.createContext()
            except TkContextError as error:
                self.contextError = error
                raise
            self._hosted_prepare_and_render()

    def _hosted_prepare_and_render(self) -> None:
        if self.context is not None:
            if not self._hosted_is_prepared and self.makeCurrent():
                self._hosted_is_prepared = True
                self.initgl()
            self.context._pane.loop.before_drawing()
            self.render()

    def _hosted_on_configure(self, event: Any) -> None:
        if self.context is not None and self.makeCurrent():
            self.reshape(event.width, event.height)
            self.render()

    def tkRedraw(self, *arguments: Any) -> None:
        self.render()

    def tkMakeCurrent(self) -> bool:
        return self.makeCurrent()

    def tkSwapBuffers(self) -> None:
        self.swapBuffers()
