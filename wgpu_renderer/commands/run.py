"""`wgpu-renderer run`: a program as Python would run it, with this package for its OpenGL."""

import _thread
import argparse
import os
import signal
import sys
import threading
from collections.abc import Callable
from types import ModuleType
from typing import Any

from ..errors import DeviceError, InputError, RendererError
from ..hosts.advice import Advice
from ..hosts.clock import note_own_threads, other_threads
from ..hosts.hooks import replace, when_imported
from ..hosts.own_modules import separate_own_modules
from ..hosts.session import Options, leave_now, session
from ..hosts.toolkits import UnhostedToolkit, unhosted
from ..hosts.tracebacks import without_host_frames
from ..installing import install
from ..opengl.pyopengl.alias import UnhostedImport
from ..output import check_writable
from ..state.look import Look
from ..window.native import prefer_x11
from .interruption import prompt_interruption
from .messages import INTERRUPTED, report
from .program import Module, NoSuchModule, Script


def run(options: argparse.Namespace, look: Look, advice: Callable[[], Advice] | None = None) -> int:
    program = Module(options.program) if options.module else Script(options.program)
    capture = None if options.capture is None else _checked_capture(options.capture)
    folder = None if options.capture_all is None else _made_folder(options.capture_all)
    home = program.enter()
    _prepare(Options(options.headless, options.frames, capture, options.keys, look, options.hints, folder), home)
    if advice is not None:
        session.advice = advice()
    before = _identity(capture)
    interruption = _Interruption()
    with prompt_interruption(interruption.is_stuck):
        note_own_threads()
        status, failed = _execute(lambda: program.start(options.args))
        if not failed:
            session.save_capture()
            session.report_untyped()
        session.advice.finish(failed)
    if capture and status == 0 and not session.captured and _identity(capture) == before:  # nor did a child process
        report(f"{options.capture}: not written, because {options.program} presented no frame")
        status = 1
    elif capture and status == 0 and _identity(capture) == before and (before is None or os.path.isfile(capture)):
        report(f"{options.capture}: not written, and {options.program} caught the error")
        status = 1
    if (failed or session.finished) and not all(thread.daemon for thread in other_threads()):
        leave_now(status)
    return status


def _checked_capture(name: str) -> str:
    """A path that stays right when the program changes folder."""
    if not name.lower().endswith((".png", ".npy")):
        from ..frame import picture_format

        picture_format(name)
    path = os.path.abspath(name)
    if os.path.isdir(path):
        raise InputError(f"{name}: cannot write: it is a folder")
    if not os.path.isdir(os.path.dirname(path)):
        raise InputError(f"{name}: cannot write: there is no folder {os.path.dirname(name)}")
    check_writable(name)
    return path


def _made_folder(name: str) -> str:
    try:
        os.makedirs(name, exist_ok=True)
    except OSError as error:
        raise InputError(f"{name}: cannot make the folder: {error.strerror}") from None
    return os.path.abspath(name)


def _identity(path: str | None) -> tuple[int, int] | None:
    return (os.stat(path).st_ino, os.stat(path).st_mtime_ns) if path and os.path.exists(path) else None


def _prepare(options: Options, home: str) -> None:
    """In this process, and in each that the program starts with `multiprocessing`."""

    class Preparation:
        def __reduce__(self) -> tuple[Any, ...]:
            return _prepare, (options, home)

    def tell_children(spawn: ModuleType) -> None:
        replace(spawn, "get_preparation_data", lambda original, name: original(name) | {__name__: Preparation()})

    separate_own_modules()
    session.start(options)
    prefer_x11()
    install()
    when_imported("multiprocessing.spawn", tell_children)
    if options.frames:
        from ..hosts.repeatable import make_repeatable

        make_repeatable(home, session.clock)
    if options.capture:
        replace(os, "_exit", _exit_with_capture)


def _exit_with_capture(original: Any, status: int) -> None:
    try:
        if status != INTERRUPTED:
            session.save_capture()
    except RendererError as error:
        report(str(error))
        status = 1
    original(status)


class _Interruption:
    """Tells a Ctrl-C that the program has been given from one that is held up in the driver."""

    def __init__(self) -> None:
        self._delivered = False
        self._handler = self._raise
        is_main = threading.current_thread() is threading.main_thread()
        if is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._handler)
            replace(sys, "unraisablehook", self._repeat_if_lost)

    def _repeat_if_lost(self, original: Any, unraisable: Any) -> None:
        """Python drops an exception that is raised in a finalizer, and wgpu's objects have many."""
        if unraisable.exc_type is KeyboardInterrupt:
            again = threading.Timer(0.01, _thread.interrupt_main)
            again.name = "wgpu-renderer interrupt"
            again.start()
        else:
            original(unraisable)

    def _raise(self, *details: Any) -> None:
        self._delivered = True
        raise KeyboardInterrupt

    def is_stuck(self) -> bool:
        delivered, self._delivered = self._delivered, False
        return not delivered and signal.getsignal(signal.SIGINT) is self._handler


def _execute(start: Callable[[], None]) -> tuple[int, bool]:
    """The exit status, and whether an exception ended the program."""
    try:
        start()
        while waiting := [thread for thread in other_threads() if not thread.daemon and _draws(thread)]:
            waiting[0].join()
    except SystemExit as stop:
        if session.finished or stop.code is None or isinstance(stop.code, int):
            return 0 if session.finished else int(stop.code or 0), False
        print(stop.code, file=sys.stderr)
        return 1, False
    except KeyboardInterrupt:
        return INTERRUPTED, True
    except BaseException as error:
        _explain(error)
        return 1, True
    return 0, False


def _draws(thread: threading.Thread) -> bool:
    """Whether it may. An executor's threads do not, and they end only when Python does."""
    return not thread.name.startswith("ThreadPoolExecutor") and type(thread).__module__ != "concurrent.futures.process"


def _explain(error: BaseException) -> None:
    is_of_capture = isinstance(error, InputError) and str(error).startswith(f"{session.options.capture}: ")
    if is_of_capture or isinstance(error, NoSuchModule | DeviceError | UnhostedToolkit | UnhostedImport):
        report(str(error))
        return
    without_host_frames(error)
    sys.excepthook(type(error), error, error.__traceback__)
    if isinstance(error, ModuleNotFoundError) and (refusal := unhosted(error.name or "")):
        report(str(refusal))
