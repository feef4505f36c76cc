"""Hosts programs that use pyGLFW. Their windows are real ones with no GL context, or on glfw's null platform."""

import contextlib
import ctypes
import functools
import re
import threading
import time
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

from ..errors import DeviceError, InputError
from ..opengl.context.context import Visual, current
from ..opengl.context.extensions import SUPPORTED
from ..opengl.offscreen import offscreen_context
from ..window.native import Outlet, refresh_rate, start_glfw
from .clock import other_threads
from .hooks import replace, when_imported
from .keys import Key
from .session import session
from .stage import Stage, gl_version

_LONGEST_WAIT = 0.1  # Python looks for Ctrl-C between waits
_HOSTED = """init terminate default_window_hints window_hint create_window destroy_window make_context_current
    get_current_context swap_buffers swap_interval extension_supported get_window_attrib set_window_size poll_events
    wait_events wait_events_timeout post_empty_event window_should_close get_key get_time set_time"""


def _address(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value


class _Window(Stage):
    def __init__(self, glfw: Any, handle: Any, visual: Visual, share: Stage | None) -> None:
        super().__init__(glfw.get_framebuffer_size(handle), visual, share)
        self.handle = handle
        self.physical_size = self.context.size
        self.outlet = None if session.headless else Outlet(handle)
        self.period = 1 / refresh_rate(glfw)
        self.held: set[int] = set()  # by `--keys`
        self.has_presented = False

    @property
    def on_screen(self) -> bool:
        return self.outlet is not None

    def show(self) -> None:
        self.has_presented = True
        if self.outlet is not None:
            self.outlet.show(self.picture(), self.physical_size)

    def close(self) -> None:
        with self.lock:
            super().close()
            if self.outlet is not None:
                self.outlet.close()


class _Host:
    """Each public method takes the place of glfw's function of that name, and is given it first."""

    def __init__(self, glfw: Any) -> None:
        self._glfw = glfw
        self._real = SimpleNamespace(**vars(glfw))
        self._hints: dict[int, int] = {}
        self._windows: dict[int | None, _Window] = {}
        self._callbacks: dict[tuple[int | None, str], Any] = {}
        self._raised: BaseException | None = None
        self._woken = threading.Event()
        self._zero = 0.0

    def _window(self, handle: Any) -> _Window | None:
        return self._windows.get(_address(handle))

    def _current(self) -> _Window | None:
        return next((window for window in self._windows.values() if window.context is current.context), None)

    def init(self, original: Any) -> Any:
        if not session.headless:
            try:
                start_glfw()
            except DeviceError as error:
                session.do_without_display(error)
        if session.headless:
            if self._glfw.get_version() < (3, 4):
                raise DeviceError("a headless glfw program needs GLFW 3.4: run `pip install --upgrade glfw`")
            self._glfw.init_hint(self._glfw.PLATFORM, self._glfw.PLATFORM_NULL)
        self._zero = self._zero or session.clock.now()
        return original()

    def terminate(self, original: Any) -> None:
        while self._windows:
            self._windows.popitem()[1].close()
        self._hints, self._callbacks, self._zero = {}, {}, 0.0
        original()

    def default_window_hints(self, original: Any) -> None:
        self._hints.clear()
        original()

    def window_hint(self, original: Any, hint: int, value: int) -> None:
        self._hints[hint] = value
        original(hint, value)

    def create_window(self, original: Any, width: int, height: int, title: Any, monitor: Any, share: Any) -> Any:
        glfw, hints = self._glfw, self._hints
        if hints.get(glfw.CLIENT_API) == glfw.NO_API:
            return original(width, height, title, monitor, share)
        self._real.window_hint(glfw.CLIENT_API, glfw.NO_API)
        handle = original(width, height, title, monitor, None)
        if handle:
            usual = (glfw.DOUBLEBUFFER, glfw.ALPHA_BITS, glfw.DEPTH_BITS, glfw.STENCIL_BITS)
            double, alpha, depth, stencil = (hints.get(name, 1) != 0 for name in usual)
            samples = 4 if hints.get(glfw.SAMPLES, 0) > 1 else 1
            accum = hints.get(glfw.ACCUM_RED_BITS, 0) > 0
            version = hints.get(glfw.CONTEXT_VERSION_MAJOR, 1), hints.get(glfw.CONTEXT_VERSION_MINOR, 0)
            core = version >= (3, 2) and hints.get(glfw.OPENGL_PROFILE) != glfw.OPENGL_COMPAT_PROFILE
            visual = Visual(double, alpha, depth or stencil, stencil, accum, samples, version, core)
            window = self._windows[_address(handle)] = _Window(glfw, handle, visual, self._window(share))
            window.visible = bool(hints.get(glfw.VISIBLE, True))
            for name in ("framebuffer_size", "window_refresh", *["mouse_button"] * session.options.hints):
                getattr(glfw, f"set_{name}_callback")(handle, None)
            self._woken.set()
        return handle

    def destroy_window(self, original: Any, window: Any) -> None:
        address = _address(window)
        if address in self._windows:
            self._windows.pop(address).close()
        self._callbacks = {key: value for key, value in self._callbacks.items() if key[0] != address}
        original(window)

    def make_context_current(self, original: Any, window: Any) -> None:
        if (hosted := self._window(window)) is not None:
            hosted.make_current()
        elif window:
            original(window)  # for its error
        elif (hosted := self._current()) is not None:
            hosted.context.release()

    def get_current_context(self, original: Any) -> Any:
        return window.handle if (window := self._current()) else original()

    def swap_buffers(self, original: Any, window: Any) -> None:
        if (hosted := self._window(window)) is not None:
            hosted.swap()
        elif window:
            original(window)  # for its error
        elif context := offscreen_context():
            context.swap()
        else:  # GLFW would abort
            raise InputError(f"glfw.swap_buffers: {window!r} is not a window")

    def swap_interval(self, original: Any, interval: int) -> None:
        if (window := self._current()) is not None:
            window.period = abs(interval) / refresh_rate(self._glfw)

    def extension_supported(self, original: Any, extension: str | bytes) -> int:
        return int((extension.decode() if isinstance(extension, bytes) else extension) in SUPPORTED)

    def get_window_attrib(self, original: Any, window: Any, attrib: int) -> Any:
        glfw, hosted = self._glfw, self._window(window)
        if hosted is None:
            return original(window, attrib)
        major, minor = gl_version(hosted.context.visual)
        compatible = glfw.OPENGL_COMPAT_PROFILE if major > 2 else glfw.OPENGL_ANY_PROFILE
        ours = {
            glfw.CLIENT_API: glfw.OPENGL_API, glfw.CONTEXT_VERSION_MAJOR: major, glfw.CONTEXT_VERSION_MINOR: minor,
            glfw.OPENGL_PROFILE: glfw.OPENGL_CORE_PROFILE if hosted.context.visual.core else compatible,
        }  # fmt: skip
        return ours[attrib] if attrib in ours else original(window, attrib)

    def set_window_size(self, original: Any, window: Any, width: int, height: int) -> None:
        original(window, width, height)
        if (hosted := self._window(window)) is not None:
            self._resize(hosted, self._glfw.get_framebuffer_size(window))
        self._raise_from_callback()

    def _resize(self, window: _Window, size: tuple[int, int]) -> None:
        window.physical_size = size
        if min(size) > 0:
            window.resize(size)

    def set_callback(self, name: str, original: Any, window: Any, cbfun: Any) -> Any:
        """ctypes would swallow SystemExit, so whatever a callback raises is kept until glfw returns."""
        hosted = self._window(window)
        if hosted is None:
            return original(window, cbfun)

        def callback(handle: Any, *values: Any) -> None:
            self._woken.set()
            if self._raised is not None:
                return
            try:
                if name == "framebuffer_size":
                    self._resize(hosted, values)
                elif name == "window_refresh" and hosted.has_presented:
                    hosted.refresh()
                elif name == "mouse_button":
                    self._note_click(hosted, *values)
                if cbfun:
                    cbfun(handle, *values)
            except BaseException as error:
                self._raised = error

        before = self._callbacks.get((_address(window), name))
        self._callbacks[_address(window), name] = cbfun
        original(window, callback)
        return before

    def _note_click(self, window: _Window, button: int, action: int, mods: int) -> None:
        glfw = self._glfw
        if (button, action) == (glfw.MOUSE_BUTTON_LEFT, glfw.PRESS) and mods & glfw.MOD_CONTROL:
            (x, y), (width, _) = glfw.get_cursor_pos(window.handle), glfw.get_window_size(window.handle)
            scale = window.physical_size[0] / max(width, 1)
            session.advice.clicked(window, (x * scale, y * scale))

    def _raise_from_callback(self) -> None:
        error, self._raised = self._raised, None
        if error is not None:
            raise error

    def _after_events(self, waiting: bool) -> None:
        self._raise_from_callback()
        for window in list(self._windows.values()):
            if window.outlet and window.outlet.lost and not self._real.window_should_close(window.handle):
                self._glfw.set_window_should_close(window.handle, True)
                self._emit(window, "window_close")
        for typed, down in session.strokes(at_once=waiting) if self._windows else ():
            self._woken.set()
            if self._windows:
                self._type(next(iter(self._windows.values())), typed, down)

    def _emit(self, window: _Window, name: str, *values: Any) -> None:
        if callback := self._callbacks.get((_address(window.handle), name)):
            callback(window.handle, *values)

    def _type(self, window: _Window, typed: Key, down: bool) -> None:
        glfw = self._glfw
        named = len(typed.name) > 1
        key = getattr(glfw, f"KEY_{typed.name.upper()}") if named else ord(typed.name.upper()[0])
        known = named or typed.name.isascii()
        key, scancode, mods = key if known else glfw.KEY_UNKNOWN, 0, glfw.MOD_SHIFT * typed.shift
        with contextlib.suppress(glfw.GLFWError):
            scancode = glfw.get_key_scancode(key) if known and key >= glfw.KEY_SPACE else 0
        window.held = {key, *[glfw.KEY_LEFT_SHIFT] * typed.shift} if down else set()
        self._emit(window, "key", key, scancode, glfw.PRESS if down else glfw.RELEASE, mods)
        if down and not named:
            self._emit(window, "char_mods", ord(typed.text), mods)
            self._emit(window, "char", ord(typed.text))

    def poll_events(self, original: Any) -> None:
        original()
        self._after_events(waiting=False)
        if self._windows:
            session.poll()

    def wait_events_timeout(self, original: Any, timeout: float) -> None:
        if not self._windows:
            original(timeout)
        elif session.is_unattended:
            session.clock.sleep(0.0 if session.typist.busy else timeout)
            self._glfw.poll_events()
        else:
            original(0.0 if session.typist.busy else timeout)
            self._after_events(waiting=True)

    def wait_events(self, original: Any) -> None:
        if not self._windows:
            original()
            return
        while True:
            started = time.monotonic()
            if self._woken.is_set() or session.typist.busy or session.is_unattended:
                self._real.poll_events()
            else:
                self._real.wait_events_timeout(_LONGEST_WAIT)
                if time.monotonic() - started < _LONGEST_WAIT:  # an event with no callback
                    self._woken.set()
            self._after_events(waiting=True)
            if self._woken.is_set():
                self._woken.clear()
                return
            if session.is_unattended:
                if not other_threads():  # which might post an event
                    session.finish()
                session.poll()
                self._woken.wait(_LONGEST_WAIT)

    def post_empty_event(self, original: Any) -> None:
        self._woken.set()
        original()

    def window_should_close(self, original: Any, window: Any) -> Any:
        self._raise_from_callback()
        return original(window)

    def get_key(self, original: Any, window: Any, key: int) -> Any:
        hosted = self._window(window)
        return self._glfw.PRESS if hosted is not None and key in hosted.held else original(window, key)

    def get_time(self, original: Any) -> float:
        return session.clock.now() - self._zero if session.clock.counts_frames else float(original())

    def set_time(self, original: Any, time: float) -> None:
        self._zero = session.clock.now() - time
        original(time)


def host(glfw: ModuleType) -> None:
    hosting = _Host(glfw)
    replacements: dict[str, Callable[..., Any]] = {name: getattr(hosting, name) for name in _HOSTED.split()}
    for name in dir(glfw):
        match = re.fullmatch(r"set_(\w+)_callback", name)
        if match and match[1] not in ("error", "monitor", "joystick"):
            replacements[name] = functools.partial(hosting.set_callback, match[1])
    for name, replacement in replacements.items():
        replace(glfw, name, replacement)
    newer = {getattr(glfw, name).__wrapped__: getattr(glfw, name) for name in replacements if hasattr(glfw, name)}

    def follow(c_style: ModuleType) -> None:
        """glfw.GLFW has its own names for the functions, which are the old ones if it was imported first."""
        functions = {name: value for name, value in vars(c_style).items() if name.startswith("glfw")}
        vars(c_style).update({name: newer.get(value, value) for name, value in functions.items()})

    when_imported("glfw.GLFW", follow)
