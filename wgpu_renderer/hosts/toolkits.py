"""Which toolkits are hosted and which are refused, so that none of them makes a real GL context."""

import contextlib
import functools
import importlib
import importlib.util
from types import ModuleType
from typing import Any

from ..errors import UnsupportedError
from .hooks import refuse_imports, when_imported

_TOOLKITS = {
    **dict.fromkeys(("PyQt4", "PyQt5", "PyQt6", "PySide", "PySide2", "PySide6"), "Qt"),
    **dict.fromkeys(("pyopengltk", "Togl"), "Tk"),
    "wx": "wxPython",
    "pyglet": "pyglet",
    "sdl2": "PySDL2",
}
_QT = [root for root, toolkit in _TOOLKITS.items() if toolkit == "Qt"]
# Importing these is a sure sign.
_GL_MODULES = {
    "wx.glcanvas", "pyopengltk", "Togl", *(f"{root}.{name}" for root in _QT for name in ("QtOpenGL", "QtOpenGLWidgets"))
}  # fmt: skip
# These lie among things that do no harm, such as a control panel beside a GLUT window, or sound.
_GL_MAKERS = {
    **{f"{root}.QtWidgets": ("QOpenGLWidget",) for root in _QT},
    **{f"{root}.QtGui": ("QOpenGLWindow", "QOpenGLContext") for root in _QT},
    "pyglet.window": ("Window", "BaseWindow"),
    "sdl2": ("SDL_GL_CreateContext",),
}


class UnhostedToolkit(UnsupportedError, ImportError):
    """Also an ImportError, so that a library which can do without the module goes on."""


def unhosted(module: str) -> UnhostedToolkit | None:
    """The error for a module of a toolkit that is not hosted."""
    toolkit = _TOOLKITS.get(module.partition(".")[0])
    if toolkit is None:
        return None
    return UnhostedToolkit(
        f"{module}: wgpu-renderer does not host OpenGL in {toolkit} windows. "
        "A program can make its window with GLUT, pygame or glfw, or draw inside `wgpu_renderer.offscreen()`"
    )


def _host(name: str, module: ModuleType) -> None:
    importlib.import_module(f".{name}_host", __package__).host(module)


def _refuse_makers(module: ModuleType) -> None:
    def refuse(*arguments: Any, **keywords: Any) -> None:
        raise unhosted(module.__name__) or UnsupportedError(module.__name__)

    for name in _GL_MAKERS[module.__name__]:
        maker = getattr(module, name, None)
        if isinstance(maker, type):
            with contextlib.suppress(TypeError):  # some bindings' classes cannot be changed
                maker.__init__ = refuse  # type: ignore[misc]
        elif maker is not None:
            setattr(module, name, refuse)


def _without_shadow_window(pyglet: Any) -> None:
    with contextlib.suppress(AttributeError):
        pyglet.options["shadow_window"] = False


@functools.cache
def host_toolkits() -> None:
    """From now on pygame and glfw windows are drawn on by this package, and other toolkits' GL windows are refused."""
    refuse_imports(_GL_MODULES, unhosted)
    for name in ("pygame", "glfw"):
        when_imported(name, functools.partial(_host, name))
    when_imported("pyglet", _without_shadow_window)
    for name in _GL_MAKERS:
        when_imported(name, _refuse_makers)
