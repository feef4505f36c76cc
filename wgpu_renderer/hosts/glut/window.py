"""A GLUT window or subwindow."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...errors import DeviceError, UnsupportedError
from ...opengl.base.enums import GLUT
from ...opengl.context.context import Visual
from ...opengl.context.registry import FUNCTIONS
from ...window.native import start_glfw
from ..session import session
from ..stage import Stage, paste
from .state import Callback, Glut, glut

if TYPE_CHECKING:
    from ...gpu.presenting import Picture
    from .desktop import DesktopWindow

Pair = tuple[int, int]


def desktop() -> Any:
    """glfw, or None in a headless run."""
    if not session.headless:
        try:
            return start_glfw()
        except DeviceError as error:
            session.do_without_display(error)
    return None


def _visual(mode: int) -> Visual:
    """As freeglut on Mesa: a window has the buffers that were asked for, and stencil brings depth along."""
    if mode & (GLUT.INDEX | GLUT.STEREO):
        kind = "colour-index (GLUT_INDEX)" if mode & GLUT.INDEX else "stereo (GLUT_STEREO)"
        raise UnsupportedError(f"{kind} windows are not supported")
    wanted = (GLUT.DOUBLE, GLUT.ALPHA, GLUT.DEPTH | GLUT.STENCIL, GLUT.STENCIL, GLUT.ACCUM)
    double, alpha, depth, stencil, accum = (bool(mode & bits) for bits in wanted)
    multisampled = mode & GLUT.MULTISAMPLE and glut.settings[GLUT.MULTISAMPLE] > 1
    version = glut.settings[GLUT.INIT_MAJOR_VERSION], glut.settings[GLUT.INIT_MINOR_VERSION]
    core = version >= (3, 2) and not glut.settings[GLUT.INIT_PROFILE] & GLUT.COMPATIBILITY_PROFILE
    return Visual(double, alpha, depth, stencil, accum, 4 if multisampled else 1, version, core)


class Window(Stage):
    """Sizes and places are in the program's pixels, from the top left corner of the parent."""

    def __init__(self, size: Pair, position: Pair, parent: "Window | None" = None) -> None:
        visual = _visual(glut.settings[GLUT.INIT_DISPLAY_MODE])
        shares = glut.settings[GLUT.RENDERING_CONTEXT] == GLUT.USE_CURRENT_CONTEXT
        super().__init__(size, visual, glut.window if shares else None)
        self.number = next(glut.window_numbers)
        self.parent, self.position = parent, position
        self.children: list[Window] = []  # from the bottom up
        self.callbacks: dict[str, Callback | None] = {}
        self.menus: dict[int, int] = {}  # by mouse button
        self.data: Any = None
        self.cursor = GLUT.CURSOR_INHERIT
        self.ignores_repeat = False
        self.shown = True
        self.windowed: tuple[Pair, Pair] | None = None  # while it fills the screen, its place and size before
        # What the main loop has yet to act on.
        self.new_size: Pair | None = self.context.size
        self.reported_visible: bool | None = None
        self.needs_display = True
        self.joystick_period = self.joystick_due = 0.0
        # For a top window.
        self.pointer = (0, 0)
        self.buttons: set[int] = set()
        self.hovered: Window | None = None
        self.native: DesktopWindow | None = None
        glut.windows[self.number] = self
        if parent is not None:
            parent.children.append(self)
            self.update_visibility()
        self.select()

    @property
    def root(self) -> "Window":
        return self.parent.root if self.parent else self

    @property
    def on_screen(self) -> bool:
        return self.native is not None

    @property
    def is_open(self) -> bool:
        return self.number in glut.windows

    def family(self) -> Iterator["Window"]:
        yield self
        for child in list(self.children):
            yield from child.family()

    def local(self, point: Pair) -> Pair:
        """A point of the top window, from this window's corner."""
        if self.parent is None:
            return point
        x, y = self.parent.local(point)
        return x - self.position[0], y - self.position[1]

    def window_at(self, point: Pair) -> "Window | None":
        """The uppermost of this window and its subwindows at a point of the top window."""
        (x, y), (width, height) = self.local(point), self.context.size
        if not (self.visible and 0 <= x < width and 0 <= y < height):
            return None
        return next(filter(None, (child.window_at(point) for child in reversed(self.children))), self)

    def part_at(self, point: Pair) -> tuple["Window", Pair]:
        window = self.window_at(point) or self
        return window, window.local(point)

    def select(self) -> None:
        glut.window = self
        self.make_current()

    def call(self, name: str, *arguments: Any) -> bool:
        """Run one of the window's callbacks, and say whether it has one."""
        callback = self.callbacks.get(name) if self.is_open else None
        if callback is not None:
            self.select()
            callback(*arguments)
        return callback is not None

    def update_visibility(self) -> None:
        for window in self.family():
            visible = window.shown and (window.parent is None or window.parent.visible)
            window.needs_display = window.needs_display or (visible and not window.visible)
            window.visible = visible

    def catch_up(self) -> None:
        """Tell the program of a new size and a change of visibility."""
        if self.new_size is not None and self.is_open:
            size, self.new_size = self.new_size, None
            self.resize(size)
            self.needs_display = True
            if not self.call("Reshape", *self.context.size):
                self.select()
                FUNCTIONS["glViewport"](0, 0, *self.context.size)
        if self.visible != self.reported_visible:
            self.reported_visible = self.visible
            self.call("WindowStatus", GLUT.FULLY_RETAINED if self.visible else GLUT.HIDDEN)

    def pixels(self) -> NDArray[np.uint8]:
        pixels = super().pixels()
        for child in list(self.children):
            if child.shown:
                paste(pixels, child.pixels(), child.position)
        return pixels

    def picture(self) -> "Picture":
        popup = glut.popup
        if popup is not None and popup.window.root is self:
            return popup.drawn_over(self.pixels())
        return self.pixels() if self.children else super().picture()

    def show(self) -> None:
        if self.native is not None:
            self.native.show(self.picture())

    def dismiss(self) -> None:
        self.callbacks.pop("Close", None)
        self.close()
        if not glut.windows:
            vars(glut).update(vars(Glut()))

    def close(self) -> None:
        """With its subwindows, after their close callbacks."""
        before = glut.window
        if not self.is_open:
            return
        session.keep_picture(self)
        for child in list(self.children):
            child.close()
        if (callback := self.callbacks.pop("Close", None)) is not None:
            self.select()
            callback()
        if not self.is_open:  # the callback has destroyed it
            return
        if glut.popup is not None and glut.popup.window is self:
            glut.popup = None
        with self.root.lock:
            super().close()
            del glut.windows[self.number]
            if self.parent is not None:
                self.parent.children.remove(self)
            if self.native is not None:
                self.native.close()
                self.native = None
        self.refresh()
        glut.window = None
        if before is not None and before.is_open:
            before.select()
