"""Which toolkits are hosted and which are refused, so that none of them makes a real GL context."""

import contextlib
import functools
import importlib
import re
from collections.abc import Callable
from types import ModuleType
from typing import Any

from ..errors import UnsupportedError
from ..opengl.pyopengl.alias import provide
from .hooks import refuse_imports, substitute, when_imported
from .qt.installing import host_qt

# Once the program has imported the module on the left, `host(module)` of ours on the right changes it.
_HOSTS = {
    "pygame": ".pygame_host",
    "glfw": ".glfw_host",
    "wx": ".wx_host",
    "tkinter": ".tk.host",
    "pyrender": ".windowless.pyrender_host",
}
# These modules are never loaded. A function of ours gives their contents.
_SUBSTITUTES = {
    "wx.glcanvas": (".wx_host", "glcanvas"),
    "pyrender.viewer": (".windowless.pyrender_host", "viewer"),
    **dict.fromkeys(("pyopengltk.linux", "pyopengltk.win32"), (".tk.host", "pyopengltk_platform")),
}
# Packages of PyOpenGL's that make contexts: our module, and the modules in the package.
_PACKAGES = {
    "Tk": (".tk.togl", r"attributes|context|errors|togl|widget"),
    "osmesa": (".windowless.osmesa", r"mesa|_types"),
    "EGL": (".windowless.egl_modules", r"_types|_errors|debug|devices|gbmdevice|[A-Z]+(\.\w+)?"),
}

_OLD_QT = ("PyQt4", "PySide", "PySide2")
_REFUSED = {**{name: name for name in (*_OLD_QT, "Togl", "pyglet")}, "sdl2": "PySDL2"}
# Importing these is a sure sign.
_GL_MODULES = {"Togl", *(f"{root}.QtOpenGL" for root in _OLD_QT)}
# These lie among things that do no harm, such as a control panel beside a GLUT window, or sound.
_GL_MAKERS = {
    "PySide2.QtWidgets": ("QOpenGLWidget",),
    "PySide2.QtGui": ("QOpenGLWindow", "QOpenGLContext"),
    "pyglet.window": ("Window", "BaseWindow"),
    "sdl2": ("SDL_GL_CreateContext",),
}


class UnhostedToolkit(UnsupportedError, ImportError):
    """Also an ImportError, so that a library which can do without the module goes on."""


def unhosted(module: str) -> UnhostedToolkit | None:
    """The error for a module of a toolkit that is not hosted."""
    toolkit = _REFUSED.get(module.partition(".")[0])
    if toolkit is None:
        return None
    return UnhostedToolkit(
        f"{module}: wgpu-renderer does not host OpenGL in {toolkit} windows. A program can make its window with GLUT, "
        "pygame, glfw, PyQt5, PyQt6, PySide6, Tk or wxPython, or draw inside `wgpu_renderer.offscreen()`"
    )


def _call(module: str, function: str, *arguments: Any) -> Any:
    for toolkit, ours in _HOSTS.items():
        if ours == module:
            importlib.import_module(toolkit)  # if ours were the first to import it, its hook would find ours unfinished
    return getattr(importlib.import_module(module, __package__), function)(*arguments)


def _contents(path: str) -> Callable[[], dict[str, Any]] | None:
    package, _, inner = path.partition(".")
    ours, modules = _PACKAGES[package]
    if inner and not re.fullmatch(modules, inner):
        return None
    arguments = [inner] if package == "EGL" else []  # the others have the same names in every module
    return functools.partial(_call, ours, "contents", *arguments)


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
    """From now on the hosted toolkits' windows are drawn on by this package, and other GL windows are refused."""
    for name, ours in _HOSTS.items():
        when_imported(name, functools.partial(_call, ours, "host"))
    for name, place in _SUBSTITUTES.items():
        substitute(name, functools.partial(_call, *place))
    for name in _PACKAGES:
        provide(name, _contents)
    host_qt()
    refuse_imports(_GL_MODULES, unhosted)
    when_imported("pyglet", _without_shadow_window)
    for name in _GL_MAKERS:
        when_imported(name, _refuse_makers)
