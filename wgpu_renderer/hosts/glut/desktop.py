"""A top window on the desktop. glfw's callbacks only queue events, so that the program's exceptions can pass."""

import functools
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...errors import DeviceError
from ...opengl.base.enums import GLUT
from ...window.native import Outlet, refresh_rate, start_glfw
from . import events
from .keyboard import Keyboard, modifiers_of
from .state import glut
from .window import Pair, Window

if TYPE_CHECKING:
    from ...gpu.presenting import Picture

glfw = start_glfw()

_queue: deque[Callable[[], None]] = deque()

_BUTTONS = {glfw.MOUSE_BUTTON_RIGHT: GLUT.RIGHT_BUTTON, glfw.MOUSE_BUTTON_MIDDLE: GLUT.MIDDLE_BUTTON, 0: 0}
_CURSOR_NAMES = {
    glfw.POINTING_HAND_CURSOR: "INFO HELP",
    glfw.NOT_ALLOWED_CURSOR: "DESTROY WAIT",
    glfw.RESIZE_ALL_CURSOR: "CYCLE",
    glfw.IBEAM_CURSOR: "TEXT",
    glfw.CROSSHAIR_CURSOR: "CROSSHAIR FULL_CROSSHAIR SPRAY",
    glfw.RESIZE_NS_CURSOR: "UP_DOWN TOP_SIDE BOTTOM_SIDE",
    glfw.RESIZE_EW_CURSOR: "LEFT_RIGHT LEFT_SIDE RIGHT_SIDE",
    glfw.RESIZE_NWSE_CURSOR: "TOP_LEFT_CORNER BOTTOM_RIGHT_CORNER",
    glfw.RESIZE_NESW_CURSOR: "TOP_RIGHT_CORNER BOTTOM_LEFT_CORNER",
}
_CURSORS = {getattr(GLUT, f"CURSOR_{name}"): shape for shape, names in _CURSOR_NAMES.items() for name in names.split()}


def _quietly(function: Callable[..., Any], *arguments: Any) -> Any:
    """For what some desktops cannot do."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", glfw.GLFWError)
        return function(*arguments)


@functools.cache
def _cursor(shape: int | None) -> Any:
    return None if shape is None else _quietly(glfw.create_standard_cursor, shape)


def _scale() -> int:
    """glfw's units in one of the program's pixels. On macOS and Wayland those units are large already."""
    monitor = glfw.get_primary_monitor()
    if not monitor or sys.platform == "darwin" or glfw.get_platform() == glfw.PLATFORM_WAYLAND:
        return 1
    return max(int(glfw.get_monitor_content_scale(monitor)[0] + 0.25), 1)


def describe_screen() -> tuple[int, ...]:
    if not (monitor := glfw.get_primary_monitor()):
        return ()
    width, height = glfw.get_video_mode(monitor).size
    return width // _scale(), height // _scale(), *glfw.get_monitor_physical_size(monitor), refresh_rate(glfw)


def read_joystick() -> tuple[list[float], list[int]] | None:
    if not glfw.joystick_present(0):
        return None
    (axes, axis_count), (buttons, button_count) = glfw.get_joystick_axes(0), glfw.get_joystick_buttons(0)
    return axes[:axis_count], buttons[:button_count]


def handle_events(wait: float) -> None:
    """Wait this long at most for events, and act on them."""
    if wait > 0 and not _queue:
        glfw.wait_events_timeout(wait)
    else:
        glfw.poll_events()
    for window in glut.top_windows():
        if window.native is not None:
            window.native.notice_silent_changes()
    while _queue and not glut.leaving:
        _queue.popleft()()


class DesktopWindow:
    def __init__(self, window: Window, title: str) -> None:
        self.window, self.scale = window, _scale()
        self.fixed_size: Pair | None = None  # of the picture, in game mode
        self._scrolled = [0.0, 0.0]
        glfw.default_window_hints()
        glfw.window_hint(glfw.CLIENT_API, glfw.NO_API)
        glfw.window_hint(glfw.VISIBLE, False)
        self.handle = handle = glfw.create_window(*self._scaled(window.context.size), title, None, None)
        glfw.default_window_hints()
        if not handle:
            raise DeviceError("the desktop refused to open a window")
        self.outlet = Outlet(handle)
        self._size: Pair = glfw.get_window_size(handle)
        self._physical_size: Pair = glfw.get_framebuffer_size(handle)
        self._keyboard = Keyboard(glfw, self.queue)
        listeners = {
            "key": self._keyboard.on_key, "char_mods": self._keyboard.on_character, "cursor_pos": self._on_move,
            "mouse_button": self._on_button, "scroll": self._on_scroll, "cursor_enter": self._on_enter,
            "window_size": self._on_size, "framebuffer_size": self._on_physical_size, "window_pos": self._on_place,
            "window_iconify": self._on_iconify, "window_refresh": self._on_damage, "window_close": self._on_close,
        }  # fmt: skip
        for name, listener in listeners.items():
            getattr(glfw, f"set_{name}_callback")(handle, lambda _, *values, call=listener: call(*values))
        if min(window.position) >= 0:
            self.arrange(window.position, None)
        window.period = 1 / refresh_rate(glfw)
        owner = threading.get_ident()
        glut.wake = lambda: None if threading.get_ident() == owner else glfw.post_empty_event()
        glfw.show_window(handle)
        self._mapped = glfw.get_window_attrib(handle, glfw.VISIBLE)

    def notice_silent_changes(self) -> None:
        """glfw has no event for a window that another program hides or destroys."""
        if self.outlet.lost:
            self.queue(events.close)
        elif (mapped := glfw.get_window_attrib(self.handle, glfw.VISIBLE)) != self._mapped:
            self._mapped = mapped
            self._on_iconify(not mapped)

    def _scaled(self, pair: Pair) -> Pair:
        return pair[0] * self.scale, pair[1] * self.scale

    def queue(self, handler: Callable[..., None], *arguments: Any) -> None:
        _queue.append(lambda: handler(self.window, *arguments) if self.window.is_open else None)

    def _on_move(self, x: float, y: float) -> None:
        across, down = self._units()
        self.queue(events.move, (int(x // across), int(y // down)))

    def _units(self) -> tuple[float, float]:
        if self.fixed_size is None:
            return self.scale, self.scale
        return max(self._size[0], 1) / self.fixed_size[0], max(self._size[1], 1) / self.fixed_size[1]

    def _on_button(self, button: int, action: int, mods: int) -> None:
        self.queue(events.button, _BUTTONS.get(button, button + 4), action == glfw.PRESS, modifiers_of(mods))

    def _on_scroll(self, across: float, up: float) -> None:
        for axis, amount in enumerate((up, across)):
            notches = int(self._scrolled[axis] + amount)  # a touchpad gives fractions
            self._scrolled[axis] += amount - notches
            for _ in range(abs(notches)):
                self.queue(events.wheel, axis, 1 if notches > 0 else -1, self._keyboard.held_modifiers(self.handle))

    def _on_enter(self, entered: int) -> None:
        x, y = glfw.get_cursor_pos(self.handle)
        across, down = self._units()
        self.queue(events.cross, (int(x // across), int(y // down)) if entered else None)

    def _on_size(self, width: int, height: int) -> None:
        self._size = width, height
        size = self.fixed_size or (max(width // self.scale, 1), max(height // self.scale, 1))
        if width and height and size != (self.window.new_size or self.window.context.size):
            self.window.new_size = size

    def _on_physical_size(self, width: int, height: int) -> None:
        self._physical_size = width, height

    def _on_place(self, x: int, y: int) -> None:
        self.window.position = x // self.scale, y // self.scale

    def _on_iconify(self, iconified: int) -> None:
        self.window.shown = not iconified
        self.window.update_visibility()

    def _on_damage(self) -> None:
        self.queue(events.damage)

    def _on_close(self) -> None:
        self.queue(events.close)

    def show(self, picture: "Picture") -> None:
        self.outlet.show(picture, self._physical_size)

    def act(self, action: str) -> None:
        _quietly(getattr(glfw, action), self.handle)

    def set_title(self, title: str) -> None:
        glfw.set_window_title(self.handle, title)

    def arrange(self, position: Pair | None, size: Pair | None) -> None:
        if position and size and glfw.get_window_monitor(self.handle):
            self.fixed_size = None
            place = self._scaled((max(position[0], 0), max(position[1], 0)))
            _quietly(glfw.set_window_monitor, self.handle, None, *place, *self._scaled(size), glfw.DONT_CARE)
            return
        if position:
            _quietly(glfw.set_window_pos, self.handle, *self._scaled(position))
        if size:
            glfw.set_window_size(self.handle, *self._scaled(size))

    def fill_screen(self, fixed_size: Pair | None) -> None:
        if monitor := glfw.get_primary_monitor():
            self.fixed_size, size = fixed_size, glfw.get_video_mode(monitor).size
            _quietly(glfw.set_window_monitor, self.handle, monitor, 0, 0, *size, glfw.DONT_CARE)

    def update_cursor(self) -> None:
        window = self.window.hovered or self.window
        while window.cursor == GLUT.CURSOR_INHERIT and window.parent is not None:
            window = window.parent
        shape = GLUT.CURSOR_INHERIT if glut.popup else window.cursor
        mode = glfw.CURSOR_HIDDEN if shape == GLUT.CURSOR_NONE else glfw.CURSOR_NORMAL
        glfw.set_input_mode(self.handle, glfw.CURSOR, mode)
        glfw.set_cursor(self.handle, _cursor(_CURSORS.get(shape)))

    def warp(self, point: Pair) -> None:
        across, down = self._units()
        _quietly(glfw.set_cursor_pos, self.handle, point[0] * across, point[1] * down)

    def close(self) -> None:
        self.outlet.close()
        glfw.destroy_window(self.handle)
        glfw.poll_events()  # or it may linger
