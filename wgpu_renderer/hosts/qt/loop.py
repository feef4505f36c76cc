"""Qt's main loop: keys, timers on the frame clock, and exceptions."""

import atexit
import sys
import weakref
from collections.abc import Callable
from typing import Any

from ...errors import DeviceError
from ..hooks import replace
from ..keys import Key
from ..main_loop import MainLoop
from ..session import session
from .binding import IS_PYSIDE, Event, Qt, QtCore, QtGui, is_alive, plain

_KEYS = {"enter": "Return"}
_NEVER = 2**30  # milliseconds
_single_shot = QtCore.QTimer.singleShot


class _Loop(MainLoop):
    def __init__(self) -> None:
        super().__init__()
        self.surfaces: list[weakref.ref[Any]] = []  # GL widgets and windows, oldest first

    def call_later(self, seconds: float, action: Callable[[], Any]) -> None:
        if QtCore.QCoreApplication.instance() is not None:
            _single_shot(round(seconds * 1000), lambda: action())

    def stop(self) -> None:
        QtCore.QCoreApplication.exit(0)

    def type_key(self, key: Key, down: bool) -> None:
        surface = next(
            (each for each in (ref() for ref in self.surfaces) if is_alive(each) and plain(each).isVisible()), None
        )
        surface = surface or QtGui.QGuiApplication.focusWindow()
        if surface is None:
            return
        if not isinstance(surface, QtGui.QWindow):
            surface = plain(surface).window().focusWidget() or surface
        named = len(key.name) > 1
        name = _KEYS.get(key.name, key.name.title().replace("_", ""))
        code = getattr(Qt.Key, f"Key_{name}") if named else ord(key.text.upper()[0])
        shift = Qt.KeyboardModifier.ShiftModifier if key.shift else Qt.KeyboardModifier.NoModifier
        event = QtGui.QKeyEvent(Event.KeyPress if down else Event.KeyRelease, code, shift, key.text)
        if not (down and _use_shortcut(surface, event)):
            QtCore.QCoreApplication.sendEvent(surface, event)

    def report(self, error: BaseException) -> None:
        """For an exception in a callback. PySide prints it and goes on. PyQt would abort, so the program ends."""
        is_fatal = not isinstance(error, Exception) or isinstance(error, DeviceError)
        if is_fatal or (not IS_PYSIDE and sys.excepthook in (sys.__excepthook__, _on_exception)):
            self.end(error)
        else:
            hook = sys.__excepthook__ if sys.excepthook is _on_exception else sys.excepthook
            hook(type(error), error, error.__traceback__)

    def call(self, method: Callable[..., Any], *arguments: Any) -> None:
        try:
            method(*arguments)
        except BaseException as error:
            self.report(error)


loop = _Loop()


def _use_shortcut(receiver: Any, event: Any) -> bool:
    """Qt looks for shortcuts only in keys that come from the window system, while the window is active."""
    if isinstance(receiver, QtGui.QWindow):
        return False
    modifiers = getattr(event.modifiers(), "value", None)
    pressed = QtGui.QKeySequence(event.key() | (int(event.modifiers()) if modifiers is None else modifiers))
    for owner in plain(receiver).window().findChildren(QtCore.QObject):
        if owner.inherits("QAction") and owner.isEnabled() and pressed in owner.shortcuts():
            owner.trigger()
            return True
        if owner.inherits("QShortcut") and owner.isEnabled() and pressed == owner.key():
            owner.activated.emit()
            return True
    return False


def _on_exception(kind: Any, error: BaseException, traceback: Any) -> None:
    loop.report(error)


def run_main_loop(original: Any) -> Any:
    takes_hook = sys.excepthook is sys.__excepthook__ and not session.is_library
    if takes_hook:
        sys.excepthook = _on_exception
    save = lambda: session.save_capture()  # noqa: E731
    atexit.register(save)  # `sys.exit` in a slot ends Python there and then
    try:
        return loop.run(original)
    finally:
        atexit.unregister(save)
        if sys.excepthook is _on_exception:
            sys.excepthook = sys.__excepthook__


def _drive(receiver: Any, timer_id: int, milliseconds: int, is_running: Callable[[], bool]) -> None:
    """A real timer has been started for a time that never comes. Its events come from here."""
    alive = weakref.ref(receiver)

    def fire() -> None:
        if is_alive(found := alive()) and is_running():
            QtCore.QCoreApplication.sendEvent(found, QtCore.QTimerEvent(timer_id))
        else:
            loop.cancel_timer(timer_id)

    loop.set_timer(timer_id, milliseconds / 1000, fire, repeats=True)


def _is_ours(receiver: Any, milliseconds: Any) -> bool:
    application = QtCore.QCoreApplication.instance()
    usual = loop.takes_timers and isinstance(milliseconds, int) and milliseconds >= 0
    return bool(usual and application is not None and receiver.thread() == application.thread())


def _host_timer_class() -> None:
    timers = QtCore.QTimer
    real_interval, real_set_interval = timers.interval, timers.setInterval

    def interval(timer: Any) -> int:
        real = real_interval(timer)
        return int(vars(timer).get("_hosted_interval", real) if real == _NEVER else real)

    def start(original: Any, timer: Any, msec: Any = None) -> None:
        msec = interval(timer) if msec is None or isinstance(msec, bool) else msec  # a button's signal brings a bool
        loop.cancel_timer(timer.timerId())
        if not _is_ours(timer, msec):
            return original(timer, msec)
        timer._hosted_interval = msec
        original(timer, _NEVER)
        alive, timer_id = weakref.ref(timer), timer.timerId()
        _drive(timer, timer_id, msec, lambda: (found := alive()) is not None and found.timerId() == timer_id)

    def set_interval(timer: Any, msec: int) -> None:
        if timer.isActive():
            timer.start(msec)
        else:
            real_set_interval(timer, msec)

    def remaining_time(original: Any, timer: Any) -> int:
        left = loop.time_left(timer.timerId())
        return int(original(timer) if left is None else round(left * 1000))

    def single_shot(msec: Any, *rest: Any) -> None:
        if loop.takes_timers and isinstance(msec, int) and msec > 0 and callable(rest[-1]):
            owner = getattr(rest[-1], "__self__", None)

            def fire() -> None:
                if hasattr(rest[-1], "emit"):
                    rest[-1].emit()
                elif not isinstance(owner, QtCore.QObject) or is_alive(owner):
                    loop.call(rest[-1])

            loop.set_timer(object(), msec / 1000, fire)
        else:
            _single_shot(msec, *rest)

    timers.interval, timers.setInterval, timers.singleShot = interval, set_interval, staticmethod(single_shot)
    replace(timers, "start", start)
    replace(timers, "remainingTime", remaining_time)


def _start_timer(original: Any, receiver: Any, interval: Any, *rest: Any, **keywords: Any) -> int:
    if not _is_ours(receiver, interval):
        return int(original(receiver, interval, *rest, **keywords))
    timer_id = original(receiver, _NEVER)
    _drive(receiver, timer_id, interval, lambda: True)
    return int(timer_id)


def _kill_timer(original: Any, receiver: Any, timer_id: int) -> None:
    loop.cancel_timer(timer_id)
    original(receiver, timer_id)


def _start_basic_timer(original: Any, timer: Any, msec: Any, *rest: Any) -> None:
    loop.cancel_timer(timer.timerId())
    if not _is_ours(rest[-1], msec):
        return original(timer, msec, *rest)
    original(timer, _NEVER, rest[-1])
    timer_id = timer.timerId()
    _drive(rest[-1], timer_id, msec, lambda: timer.timerId() == timer_id)


def _host_stopwatch(watches: Any) -> None:
    def start(original: Any, watch: Any) -> Any:
        elapsed = watch.elapsed()
        watch._hosted_start = session.clock.now()
        original(watch)
        return elapsed

    def reader(scale: float) -> Callable[..., int]:
        def read(original: Any, watch: Any) -> int:
            since = getattr(watch, "_hosted_start", None)
            return int(original(watch) if since is None else (session.clock.now() - since) * scale)

        return read

    for name, function in {"start": start, "restart": start, "elapsed": reader(1e3)}.items():
        replace(watches, name, function)
    replace(watches, "nsecsElapsed", reader(1e9))


def host_timers() -> None:
    _host_timer_class()
    replace(QtCore.QObject, "startTimer", _start_timer)
    replace(QtCore.QObject, "killTimer", _kill_timer)
    replace(QtCore.QBasicTimer, "start", _start_basic_timer)
    if session.clock.counts_frames:
        for watches in (QtCore.QElapsedTimer, QtCore.QTime):
            _host_stopwatch(watches)
