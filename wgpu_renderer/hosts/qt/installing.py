"""Puts the stand-ins in a binding's modules, as the program imports them."""

import enum
import functools
import importlib
import re
import sys
from types import ModuleType
from typing import Any, NoReturn

from ...errors import UnsupportedError
from ..hooks import when_imported
from . import chosen

BINDINGS = ("PyQt5", "PyQt6", "PySide6")

_MODULES = (
    "QtGui", "QtWidgets", "QtOpenGL", "QtOpenGLWidgets", "QtUiTools", "QtQuick",
    "_QOpenGLFunctions_2_0", "_QOpenGLFunctions_2_1", "_QOpenGLFunctions_4_1_Core", "_QOpenGLFunctions_ES2",
)  # fmt: skip
# For each of our modules, the classes that it has stand-ins for.
_STAND_INS = {
    "contexts": "QOpenGLContext QOffscreenSurface",
    "functions": "QAbstractOpenGLFunctions QOpenGLFunctions QOpenGLExtraFunctions QOpenGLVersionFunctionsFactory",
    "windows": "QOpenGLWindow",
    "widgets": "QOpenGLWidget",
    "old_widgets": "QGLWidget QGLContext",
    "painting": "QOpenGLPaintDevice",
    "buffers": "QOpenGLBuffer QOpenGLVertexArrayObject QOpenGLDebugLogger",
    "shaders": "QOpenGLShader QOpenGLShaderProgram",
    "textures": "QOpenGLTexture QOpenGLTextureBlitter",
    "framebuffers": "QOpenGLFramebufferObject",
}
_HOMES = {name: module for module, names in _STAND_INS.items() for name in names.split()}
# These only hold values, so Qt's own will do.
_VALUES = re.compile(r"QGL|QGLFormat|QOpenGL(\w+Format|VersionProfile|PixelTransferOptions|DebugMessage|ContextGroup)")
_GL_CLASSES = re.compile(r"Q(Abstract|Open)?(Open)?GL\w*|QOffscreenSurface|QQuickFramebufferObject")


def _refusal(name: str, reason: str = "is not supported by wgpu-renderer") -> Any:
    def refuse(*arguments: Any, **keywords: Any) -> NoReturn:
        raise UnsupportedError(f"{name} {reason}")

    return refuse


def _complete(stand_in: type, real: type) -> type:
    """Give it the real class's enums, and an error that names each method which it lacks."""
    for name, value in [(name, getattr(real, name)) for name in vars(real) if not name.startswith("_")]:
        if name in vars(stand_in):
            continue
        if isinstance(value, type | int | enum.Enum):
            setattr(stand_in, name, value)
            if isinstance(value, enum.EnumType) and chosen[0] == "PySide6":  # which has the short names too
                for member in value.__members__.keys() - dir(stand_in):
                    setattr(stand_in, member, value[member])
        elif not hasattr(stand_in, name):
            setattr(stand_in, name, _refusal(f"{real.__name__}.{name}"))
    return stand_in


def _stand_in(name: str, real: type, binding: str) -> type:
    if binding != chosen[0]:
        return type(name, (), {"__init__": _refusal(f"{binding}'s {name}", f"cannot be used beside {chosen[0]}")})
    if name.startswith("QOpenGLFunctions_"):
        return type(name, (importlib.import_module(".functions", __package__).QAbstractOpenGLFunctions,), {})
    if name not in _HOMES:
        return _complete(type(name, (), {"__init__": _refusal(name)}), real)
    return _complete(getattr(importlib.import_module(f".{_HOMES[name]}", __package__), name), real)


def _host(binding: str, module: ModuleType) -> None:
    part = module.__name__.partition(".")[2]
    setattr(sys.modules[binding], part, module)  # as the import is about to. PySide looks for its classes there.
    if not chosen:
        importlib.import_module(f"{binding}.QtGui")
        chosen[:] = chosen or [binding]
    names = sorted(set(filter(_GL_CLASSES.fullmatch, dir(module))))
    if names and binding == "PySide6":  # its first star import publishes every class anew, over any stand-in
        exec(f"from {module.__name__} import *", {})
    for name in names:
        if not _VALUES.fullmatch(name):
            setattr(module, name, _stand_in(name, getattr(module, name), binding))
    if binding == chosen[0]:
        changes = {"QtGui": "application", "QtWidgets": "widgets", "QtUiTools": "widgets"}
        if part in changes:
            getattr(importlib.import_module(f".{changes[part]}", __package__), f"host_{part}")(module)


def host_qt() -> None:
    # A binding that is loaded already is the program's.
    for binding in sorted(BINDINGS, key=lambda name: f"{name}.QtGui" not in sys.modules):
        for part in _MODULES:
            when_imported(f"{binding}.{part}", functools.partial(_host, binding))
