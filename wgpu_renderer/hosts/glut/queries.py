"""glutGet and its kin."""

import ctypes
import warnings
from typing import Any, NamedTuple

from ...errors import RendererWarning
from ...opengl.base.enums import GL, GLUT
from ...opengl.base.errors import DESCRIPTIONS
from ...opengl.context.extensions import SUPPORTED
from ...opengl.context.registry import FUNCTIONS
from ...opengl.offscreen import offscreen_context
from ..session import session
from .state import FULL_SCREEN, VERSION, glut, public
from .window import Window, desktop

_FREEGLUT_VERSION = 30400
_BUFFER_QUERIES = {
    GLUT.WINDOW_DOUBLEBUFFER: GL.DOUBLEBUFFER,
    GLUT.WINDOW_NUM_SAMPLES: GL.SAMPLES,
    GLUT.WINDOW_RGBA: GL.RGBA_MODE,
    **{
        getattr(GLUT, f"WINDOW_{part}_SIZE"): getattr(GL, f"{part}_BITS")
        for channel in ("RED", "GREEN", "BLUE", "ALPHA")
        for part in (channel, f"ACCUM_{channel}", "DEPTH", "STENCIL")
    },
}
_SCREEN_QUERIES = (GLUT.SCREEN_WIDTH, GLUT.SCREEN_HEIGHT, GLUT.SCREEN_WIDTH_MM, GLUT.SCREEN_HEIGHT_MM)


class Screen(NamedTuple):
    """The defaults are those of a headless run."""

    width: int = 1920
    height: int = 1080
    width_mm: int = 508
    height_mm: int = 286
    rate: int = 60


def screen() -> Screen:
    if desktop() is None:
        return Screen()
    from .desktop import describe_screen

    return Screen(*describe_screen())


@public
def glutGet(query: int) -> int:
    if query == GLUT.ELAPSED_TIME:
        now = session.clock.now()
        glut.start = now if glut.start is None else glut.start
        return int(1000 * (now - glut.start))
    if query in glut.settings:
        return glut.settings[query]
    if query in _SCREEN_QUERIES:
        return screen()[_SCREEN_QUERIES.index(query)]
    general = {
        VERSION: _FREEGLUT_VERSION,
        GLUT.MENU_NUM_ITEMS: len(glut.menu.items) if glut.menu else 0,
        GLUT.DISPLAY_MODE_POSSIBLE: not glut.settings[GLUT.INIT_DISPLAY_MODE] & (GLUT.INDEX | GLUT.STEREO),
    }
    if query in general:
        return int(general[query])
    if glut.window is None and (context := offscreen_context()):
        return dict(zip((GLUT.WINDOW_WIDTH, GLUT.WINDOW_HEIGHT), context.size)).get(query, 0)
    return _of_window(glut.window, query) if glut.window else 0


def _of_window(window: Window, query: int) -> int:
    if query in _BUFFER_QUERIES:
        return int(FUNCTIONS["glGetIntegerv"](_BUFFER_QUERIES[query]))
    x, y = window.position if window.parent else (max(each, 0) for each in window.position)
    return {
        GLUT.WINDOW_WIDTH: window.context.size[0], GLUT.WINDOW_HEIGHT: window.context.size[1],
        GLUT.WINDOW_X: x, GLUT.WINDOW_Y: y, GLUT.WINDOW_PARENT: window.parent.number if window.parent else 0,
        GLUT.WINDOW_NUM_CHILDREN: len(window.children), GLUT.WINDOW_CURSOR: window.cursor,
        GLUT.WINDOW_BUFFER_SIZE: 32 if window.context.visual.alpha else 24, GLUT.WINDOW_FORMAT_ID: 1,
        GLUT.WINDOW_STEREO: 0, GLUT.WINDOW_COLORMAP_SIZE: 0, GLUT.WINDOW_BORDER_WIDTH: 0, GLUT.WINDOW_HEADER_HEIGHT: 0,
        # PyOpenGL's number for this is not freeglut's.
        **dict.fromkeys((FULL_SCREEN, GLUT.FULL_SCREEN), int(window.windowed is not None)),
    }.get(query, -1)  # fmt: skip


def joystick() -> tuple[list[float], list[int]] | None:
    """The first joystick's axes and buttons, if there is one."""
    if not any(window.native for window in glut.top_windows()):
        return None
    from .desktop import read_joystick

    return read_joystick()


@public
def glutDeviceGet(query: int) -> int:
    if query in (GLUT.HAS_JOYSTICK, GLUT.OWNS_JOYSTICK, GLUT.JOYSTICK_AXES, GLUT.JOYSTICK_BUTTONS):
        axes, buttons = joystick() or ([], [])
        return {GLUT.JOYSTICK_AXES: len(axes), GLUT.JOYSTICK_BUTTONS: len(buttons)}.get(query, int(bool(axes)))
    return {
        GLUT.HAS_KEYBOARD: 1, GLUT.HAS_MOUSE: 1, GLUT.NUM_MOUSE_BUTTONS: 3,
        GLUT.DEVICE_KEY_REPEAT: int(glut.key_repeat),
        GLUT.DEVICE_IGNORE_KEY_REPEAT: int(glut.window is not None and glut.window.ignores_repeat),
        GLUT.JOYSTICK_POLL_RATE: round(1000 * glut.window.joystick_period) if glut.window else 0,
    }.get(query, 0)  # fmt: skip


@public
def glutLayerGet(query: int) -> int:
    return -1 if query == GLUT.OVERLAY_DAMAGED else 0


@public
def glutVideoResizeGet(query: int) -> int:
    return 0


@public
def glutGetModeValues(mode: int, size: Any = None) -> Any:
    """As in C: an array, whose length goes into `size`."""
    values = [4] if mode == GLUT.MULTISAMPLE else []
    if size is not None:
        size = getattr(size, "_obj", size)
        (ctypes.pointer(size) if isinstance(size, ctypes.c_int) else size)[0] = len(values)
    return (ctypes.c_int * len(values))(*values)


@public
def glutGetModifiers() -> int:
    return glut.modifiers


@public
def glutExtensionSupported(extension: str) -> int:
    return int(extension in SUPPORTED)


@public
def glutReportErrors() -> None:
    if code := FUNCTIONS["glGetError"]():
        warnings.warn(f"GL error: {DESCRIPTIONS[code].decode()}", RendererWarning, stacklevel=3)
