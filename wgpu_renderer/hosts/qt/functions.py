"""Stand-ins for Qt's objects that have GL's functions as methods."""

import ctypes
import re
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import RendererWarning, UnsupportedError
from ...opengl.base.enums import NAMES
from ...opengl.base.errors import Fault, GLError
from ...opengl.context.current import current
from ...opengl.context.registry import FUNCTIONS
from .. import calls  # noqa: F401
from .binding import address

# Qt's bindings take a number here for an offset into the bound buffer.
_OFFSET_AT = {
    "glDrawElements": 3,
    "glDrawElementsInstanced": 3,
    "glDrawElementsBaseVertex": 3,
    "glDrawRangeElements": 5,
}
_POINTER = re.compile(r"gl(?!Get)\w+Pointer")


def _plain(value: Any) -> Any:
    """As the bindings give results."""
    if isinstance(value, np.ndarray | np.generic):
        return tuple(value.ravel().tolist()) if value.ndim else value.item()
    return value


def _method(name: str) -> Callable[..., Any]:
    offset_at = -1 if _POINTER.fullmatch(name) else _OFFSET_AT.get(name)
    gives_text = name.startswith("glGetString") or name.endswith("InfoLog")

    def method(self: Any, *arguments: Any) -> Any:
        if name not in FUNCTIONS:
            raise UnsupportedError(f"{type(self).__name__}.{name} is not supported by wgpu-renderer")
        values = list(map(address, arguments))
        if offset_at is not None and len(values) > offset_at and isinstance(values[offset_at], int):
            values[offset_at] = ctypes.c_void_p(values[offset_at])
        try:
            result = FUNCTIONS[name](*values)
        except GLError as error:  # Qt leaves errors for glGetError
            current.context.fault = Fault(error.err or 0, str(error.cause))
            warnings.warn(f"{name}: {error.cause}", RendererWarning, stacklevel=2)
            return None
        return result.decode() if gives_text and isinstance(result, bytes) else _plain(result)

    method.__name__ = name
    return method


class QAbstractOpenGLFunctions:
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        """Programs inherit from this beside a widget, and call it by name."""

    def initializeOpenGLFunctions(self) -> bool:
        return True

    def isInitialized(self) -> bool:
        return True


for _name in NAMES["GL"]["functions"]:
    if _name.startswith("gl"):
        setattr(QAbstractOpenGLFunctions, _name, _method(_name))


for _name, _value in NAMES["GL"]["constants"].items():
    setattr(QAbstractOpenGLFunctions, _name, _value)


class QOpenGLFunctions(QAbstractOpenGLFunctions):
    def hasOpenGLFeature(self, feature: Any) -> bool:
        return "Advanced" not in str(feature)


class QOpenGLExtraFunctions(QOpenGLFunctions):
    pass


class QOpenGLVersionFunctionsFactory:
    @staticmethod
    def get(versionProfile: Any = None, context: Any = None) -> QAbstractOpenGLFunctions:
        return QAbstractOpenGLFunctions()
