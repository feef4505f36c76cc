"""GLUT's state outside its windows, and how its functions are published."""

import functools
import heapq
import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...opengl.base.arguments import to_int
from ...opengl.base.enums import GLUT
from ...opengl.base.errors import ArgumentError, GLUTError
from ...opengl.context.registry import FUNCTIONS

if TYPE_CHECKING:
    from .menus import Menu
    from .popup import Popup
    from .window import Window

Callback = Callable[..., Any]

# freeglut's, where PyOpenGL has no name for them or a wrong number.
VERSION, FULL_SCREEN, GEOMETRY_NORMALS, STROKE_JOIN_DOTS, SKIP_STALE_MOTION = 0x1FC, 0x1FF, 0x205, 0x206, 0x204


class Glut:
    def __init__(self) -> None:
        # By their names for glutGet.
        self.settings = {
            GLUT.INIT_STATE: 0, GLUT.INIT_DISPLAY_MODE: GLUT.DEPTH, GLUT.INIT_WINDOW_X: -1, GLUT.INIT_WINDOW_Y: -1,
            GLUT.INIT_WINDOW_WIDTH: 300, GLUT.INIT_WINDOW_HEIGHT: 300, GLUT.INIT_MAJOR_VERSION: 1,
            GLUT.INIT_MINOR_VERSION: 0, GLUT.INIT_FLAGS: 0, GLUT.INIT_PROFILE: 0, GLUT.MULTISAMPLE: 4, GLUT.AUX: 0,
            GLUT.ACTION_ON_WINDOW_CLOSE: GLUT.ACTION_EXIT, GLUT.RENDERING_CONTEXT: GLUT.CREATE_NEW_CONTEXT,
            0x1FE: GLUT.TRY_DIRECT_CONTEXT, GEOMETRY_NORMALS: 0, STROKE_JOIN_DOTS: 0, SKIP_STALE_MOTION: 0,
        }  # fmt: skip
        self.start: float | None = None  # of GLUT_ELAPSED_TIME
        self.windows: dict[int, Window] = {}
        self.window: Window | None = None
        self.game_window: Window | None = None
        self.game_size: tuple[int, int] | None = None
        self.menus: dict[int, Menu] = {}
        self.menu: Menu | None = None
        self.popup: Popup | None = None
        self.callbacks: dict[str, Callback | None] = {}  # Idle, MenuStatus and MenuState
        self.timers: list[tuple[float, int, Callback, Any]] = []
        self.timer_count = 0
        self.modifiers = 0
        self.key_repeat = True
        self.leaving = False
        self.warned: set[str] = set()
        self.wake: Callable[[], None] = lambda: None  # ends a wait for events
        self.window_numbers, self.menu_numbers = itertools.count(1), itertools.count(1)

    def current(self) -> "Window":
        if self.window is None:
            raise GLUTError("there is no current window: call glutCreateWindow first")
        return self.window

    def top_windows(self) -> list["Window"]:
        return [window for window in self.windows.values() if window.parent is None]

    def add_timer(self, due: float, callback: Callback, value: Any) -> None:
        self.timer_count += 1
        heapq.heappush(self.timers, (due, self.timer_count, callback, value))


glut = Glut()


def public(function: Callback, name: str = "") -> Callback:
    """Publishes a function. Arguments annotated `int` or `str` are converted, and its errors get its name."""
    name = name or function.__name__
    parameters = function.__code__.co_varnames[: function.__code__.co_argcount]
    converters = {each: _CONVERTERS.get(function.__annotations__.get(each)) for each in parameters}

    def converted(parameter: str, value: Any) -> Any:
        convert = converters.get(parameter)
        return convert(value) if convert else value

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) > len(parameters) and all(isinstance(spare, int) for spare in arguments[len(parameters) :]):
            arguments = arguments[: len(parameters)]  # ctypes lets spare integers through
        try:
            values = [converted(*pair) for pair in zip(itertools.chain(parameters, itertools.repeat("")), arguments)]
            return function(*values, **{key: converted(key, value) for key, value in keywords.items()})
        except (ArgumentError, GLUTError) as error:
            raise type(error)(f"{name}: {error}") from None

    call.__name__ = call.__qualname__ = name
    FUNCTIONS[name] = call
    return call


def as_text(value: Any) -> str:
    value = getattr(value, "value", value)
    if isinstance(value, bytes | bytearray):
        try:
            value = value.decode()
        except UnicodeDecodeError:
            value = value.decode("latin-1")
    return "" if value is None else str(value).partition("\0")[0]


def as_callback(value: Any) -> Callback | None:
    """None and 0 both unregister."""
    if callable(value):
        return value
    if value:
        raise ArgumentError(f"{value!r} is not a function")
    return None


_CONVERTERS: dict[Any, Callable[[Any], Any]] = {int: to_int, str: as_text}
