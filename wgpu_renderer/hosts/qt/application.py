"""Changes to Qt's own classes: the application's platform and main loop, and windows that ask for OpenGL."""

import functools
import os
import sys
from typing import Any

from ...window.native import has_display, no_display
from ..hooks import replace
from ..session import session
from .binding import IS_PYSIDE, QtCore, QtGui
from .loop import host_timers, loop, run_main_loop
from .painting import host_painter


def _start(original: Any, application: Any, *arguments: Any, **keywords: Any) -> None:
    """Qt aborts where it finds no display."""
    if not (arguments or keywords or IS_PYSIDE):  # PyQt is wrapping `qApp`, and makes nothing
        return original(application)
    words = arguments[0] if arguments and isinstance(arguments[0], list) else sys.argv
    if not (session.headless or os.environ.get("QT_QPA_PLATFORM") or "-platform" in words or has_display(True)):
        session.do_without_display(no_display())
    if session.headless:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    original(application, *arguments, **keywords)
    loop.forget_application()


def host_application(kind: Any) -> None:
    replace(kind, "__init__", _start)
    for name in ("exec", "exec_"):
        if name in vars(kind):
            setattr(kind, name, staticmethod(functools.partial(run_main_loop, getattr(kind, name))))


def _set_surface_type(original: Any, window: Any, kind: Any) -> None:
    """Frames reach a window as images."""
    kinds = QtGui.QSurface.SurfaceType
    original(window, kinds.RasterSurface if kind == kinds.OpenGLSurface else kind)


def host_QtGui(module: Any) -> None:
    host_application(QtGui.QGuiApplication)
    core = QtCore.QCoreApplication
    core.processEvents = staticmethod(functools.partial(loop.step, core.processEvents))
    replace(QtGui.QWindow, "setSurfaceType", _set_surface_type)
    host_painter()
    if session.is_unattended:
        host_timers()
